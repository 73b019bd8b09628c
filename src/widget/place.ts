import { h } from "./dom.ts";
import { callForm, findAll, SUBMIT_BUTTON } from "./form.ts";

/** Where to put widgets in a page that cannot be edited. */
export interface Placement {
  /** A CSS selector for the forms. Default: `form`. */
  form?: string;
  /** A selector within a form. The widget goes before its last match, or at the form's end. Default: submit buttons. */
  submit?: string;
  /** Which of the matching forms, counted from 1. Default: all. */
  match?: number;
  /** The element around the widget. Default: `div`. */
  tag?: string;
  class?: string;
  /** The widget's attributes, such as `action`. */
  attributes?: Record<string, string | undefined>;
}

/** Containers whose content is plain flow content. Any other tag could run code or swallow the widget. */
const CONTAINER = /^(?:div|p|span|section|aside|footer|fieldset|li|dd|td)$/i;

/**
 * Adds a widget to each matching form that has none, now and whenever one appears. Returns a function that stops it.
 *
 * @example
 * ```ts
 * import { place } from "postern/widget";
 *
 * const stop = place({ form: "#comments", attributes: { action: "comment" } });
 * ```
 */
export function place(placement: Placement = {}): () => void {
  const { form = "form", submit = SUBMIT_BUTTON, match, tag = "div" } = placement;
  if (!CONTAINER.test(tag)) throw new TypeError('place(): "tag" must be a plain container, such as div or p');

  function fill(): void {
    const forms = [...document.querySelectorAll(form)];
    for (const target of match ? forms.slice(match - 1, match) : forms) {
      if (findAll(target, "postern-captcha")[0]) continue;
      const widget = h("postern-captcha", placement.attributes);
      const container = h(tag as "div", { class: placement.class }, widget);
      const button = findAll(target, submit).at(-1);
      if (button) button.before(container);
      else callForm(target, "append", container);
    }
  }

  fill();
  const observer = new MutationObserver(fill);
  observer.observe(document, { childList: true, subtree: true });
  return () => observer.disconnect();
}
