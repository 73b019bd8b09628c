// Kinds written for version 0.1 have no `presentation`. This file alone recognises them by their fields instead.
import type { Challenge, Presentation } from "./challenge.ts";

/** The fields of an issued challenge that chose a view, the first match winning. */
const BY_FIELD: Record<string, Presentation> = {
  work: { view: "work", background: true },
  waitOnly: { view: "wait", background: true, waits: true },
  hidden: { view: "hidden", background: true, inForm: true },
  icons: { view: "icons" },
};

/** How to show an issued challenge: as its presentation says, or else as its fields suggest. */
export function presentationOfIssued(issued: { presentation?: Presentation; [field: string]: unknown }): Presentation {
  let stated = issued.presentation ?? {};
  // A kind that spreads a built-in one and replaces `create` inherits the name of a view that it has no data for.
  if (stated.view && Object.hasOwn(BY_FIELD, stated.view) && !issued[stated.view]) stated = {};
  if (stated.view) return stated;
  return { ...Object.entries(BY_FIELD).find(([field]) => issued[field])?.[1], ...stated };
}

/** The widget's height in pixels with a picture of the default size. */
const PICTURE_HEIGHT = 197;

/** The room to reserve for a kind: as its presentation says, or else as its methods suggest. */
export function heightOf({ presentation, needsScript, read, image }: Challenge): number | undefined {
  if (presentation?.height !== undefined) return presentation.height;
  if (needsScript) return read && 0;
  return image && PICTURE_HEIGHT;
}
