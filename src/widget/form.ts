// A field hides the form's member of the same name, so the widget takes every member from the prototype.

type Method = "append" | "contains" | "getRootNode" | "matches" | "requestSubmit";

/** Calls one of a form's methods, whatever its fields are named. */
export function callForm<Name extends Method>(
  form: Element,
  name: Name,
  ...values: Parameters<HTMLFormElement[Name]>
): ReturnType<HTMLFormElement[Name]> {
  return Reflect.apply(HTMLFormElement.prototype[name], form, values);
}

/** All that matches a selector within an element, which may be a form. */
export const findAll = <Found extends Element = HTMLInputElement>(scope: Element, selector: string): Found[] =>
  [...Element.prototype.querySelectorAll.call(scope, selector)] as Found[];

export const SUBMIT_BUTTON = "[type=submit],[type=image],button:not([type])";

/** The form that an element names, or else the nearest one, looking out through shadow roots. */
export function formOf(element: Element): HTMLFormElement | null {
  const id = element.getAttribute("form");
  const root = element.getRootNode() as Document | ShadowRoot;
  const named = id && root.getElementById(id);
  const form = named instanceof HTMLFormElement ? named : element.closest("form");
  return form ?? (root instanceof ShadowRoot ? formOf(root.host) : null);
}

/** Stops an event before the page's handlers see it. */
export function cancel(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}
