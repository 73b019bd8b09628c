import type { WidgetChallenge } from "../api.ts";
import type { View } from "../view.ts";
import { hiddenView } from "./hidden.ts";
import { iconsView } from "./icons.ts";
import { typedView } from "./typed.ts";
import { waitView } from "./wait.ts";
import { workView } from "./work.ts";

// On the page's global object, because a page may load the widget twice and only the first copy is in use.
const REGISTRY = Symbol.for("postern.views");

function registry(): Map<string, View> {
  const page = globalThis as { [REGISTRY]?: Map<string, View> };
  page[REGISTRY] ??= new Map();
  return page[REGISTRY];
}

/** Sets how a kind of challenge is shown, in every widget of the page, from the next challenge on. */
export function registerView(kind: string, view: View): void {
  registry().set(kind, view);
}

/** Otherwise goes by what the challenge holds, so that a renamed or a user's own kind gets the view that fits. */
export function viewFor(challenge: WidgetChallenge): View {
  const builtIn = { work: workView, waitOnly: waitView, hidden: hiddenView, icons: iconsView };
  return (
    registry().get(challenge.kind) ?? Object.entries(builtIn).find(([field]) => challenge[field])?.[1] ?? typedView
  );
}
