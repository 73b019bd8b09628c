type Attributes = Record<string, string | number | undefined>;

function fill<Target extends Element>(element: Target, attributes: Attributes, children: (Node | string)[]): Target {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/** Builds an element without parsing HTML, which Trusted Types would forbid. Strings become text. */
export function h<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  return fill(document.createElement(name), attributes, children);
}

/** A decorative line drawing on a 24 × 24 grid. */
export function icon(path: string): SVGElement {
  const create = (name: string): SVGElement => document.createElementNS("http://www.w3.org/2000/svg", name);
  return fill(create("svg"), { viewBox: "0 0 24 24", "aria-hidden": "true" }, [fill(create("path"), { d: path }, [])]);
}

export function button(attributes: Attributes, onClick: () => void, ...children: (Node | string)[]): HTMLButtonElement {
  const element = h("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", onClick);
  return element;
}
