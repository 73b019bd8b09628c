import type { WidgetChallenge } from "../api.ts";
import type { View } from "../view.ts";
import { hiddenView } from "./hidden.ts";
import { iconsView } from "./icons.ts";
import { typedView } from "./typed.ts";

/** Goes by what the challenge holds, so that a renamed or a user's own kind gets the view that fits. */
export function viewFor(challenge: WidgetChallenge): View {
  if (challenge.hidden) return hiddenView;
  return challenge.icons ? iconsView : typedView;
}
