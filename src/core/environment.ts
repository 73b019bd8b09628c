/** An environment variable; undefined where it is empty, or where the runtime has none or forbids reading them. */
export function readEnv(name: string): string | undefined {
  try {
    return globalThis.process?.env?.[name] || undefined;
  } catch {
    return undefined;
  }
}

export function isProduction(): boolean {
  return readEnv("NODE_ENV") === "production";
}

const warned = new Set<string>();

/** Prints a warning the first time that its code comes up in this process. docs/troubleshooting.md lists the codes. */
export function warnOnce(code: string, message: string): void {
  if (warned.has(code)) return;
  warned.add(code);
  console.warn(`postern: ${message} [${code}]`);
}
