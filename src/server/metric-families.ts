/** How the values of several workers become one. */
export type Combine = "sum" | "min";

/** One metric's values at one moment, in a form that can be sent to another process. */
export interface Family {
  name: string;
  type: "counter" | "gauge" | "histogram";
  help: string;
  combine: Combine;
  /** By what follows the name on the sample's line, such as `{route="verify"}` or `_sum{route="verify"}`. */
  samples: Record<string, number>;
}

const COMBINE: Record<Combine, (a: number, b: number) => number> = {
  sum: (a, b) => a + b,
  min: Math.min,
};

const quote = (value: string): string => `"${value.replace(/[\\"]/g, "\\$&").replaceAll("\n", "\\n")}"`;

/** Labels as Prometheus writes them. Empty if there are none. */
export function labelText(names: readonly string[], values: readonly string[]): string {
  return names.length > 0 ? `{${names.map((name, index) => `${name}=${quote(values[index])}`)}}` : "";
}

/** Makes one family of all that share a name. */
export function mergeFamilies(families: readonly Family[]): Family[] {
  const merged = new Map<string, Family>();
  for (const family of families) {
    const into = merged.get(family.name) ?? { ...family, samples: {} };
    merged.set(family.name, into);
    for (const [key, value] of Object.entries(family.samples)) {
      into.samples[key] = key in into.samples ? COMBINE[family.combine](into.samples[key], value) : value;
    }
  }
  return [...merged.values()];
}

/** Prometheus's text format. */
export function renderFamilies(families: readonly Family[]): string {
  const lines = families.flatMap(({ name, type, help, samples }) => [
    `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n`,
    ...Object.entries(samples).map(([key, value]) => `${name}${key} ${value}\n`),
  ]);
  return lines.join("");
}
