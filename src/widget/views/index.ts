import type { Presentation } from "../../core/challenge.ts";
import { DEADLINE } from "../api.ts";
import type { View } from "../view.ts";
import { workView } from "./work.ts";

/** By the name that a presentation gives. Those that most visitors never see are fetched on first use. */
const BUILT_IN = new Map<string, () => View | Promise<View>>([
  ["typed", async () => (await import("./typed.ts")).typedView],
  ["work", () => workView],
  ["wait", async () => (await import("./wait.ts")).waitView],
  ["hidden", async () => (await import("./hidden.ts")).hiddenView],
  ["icons", async () => (await import("./icons.ts")).iconsView],
  ["slide", async () => (await import("./slide.ts")).slideView],
  ["rotate", async () => (await import("./rotate.ts")).rotateView],
]);

// On the page's global object, because a page may load the widget twice and only the first copy is in use.
const REGISTRY = Symbol.for("postern.views");

function registry(): Map<string, View> {
  const page = globalThis as { [REGISTRY]?: Map<string, View> };
  page[REGISTRY] ??= new Map();
  return page[REGISTRY];
}

/**
 * Sets how a kind of challenge is shown, in every widget of the page, from the next challenge on. `kind` is the
 * kind's name, or a name of your own that kinds give as `presentation.view`.
 *
 * @example
 * ```ts
 * import { registerView } from "postern/widget";
 *
 * registerView("agree", ({ challenge, root, submit }) => {
 *   const button = root.appendChild(document.createElement("button"));
 *   Object.assign(button, { type: "button", textContent: challenge.prompt, onclick: () => submit("yes") });
 *   return undefined;
 * });
 * ```
 */
export function registerView(kind: string, view: View): void {
  registry().set(kind, view);
}

const failingView: View = ({ fail }) => void fail();

/** Never rejects: a view that is unknown, or does not arrive in time, is replaced by one that calls `fail()`. */
export function loadView(kind: string, { view: name = "typed", background }: Presentation): Promise<View> {
  return new Promise<View>((resolve) => {
    const found = registry().get(kind) ?? BUILT_IN.get(name)?.() ?? registry().get(name) ?? failingView;
    // Without the common styles a view looks plain, but works.
    const common = background ? undefined : import("./common-styles.ts").catch(() => undefined);
    Promise.all([found, common]).then(
      ([view, loaded]) => resolve(loaded?.withCommonStyles(view) ?? view),
      () => resolve(failingView),
    );
    setTimeout(resolve, DEADLINE, failingView);
  });
}
