import type { SiteSettings } from "../sites/settings.ts";

/** The settings that anyone may read. A new setting is private until it is listed here. */
export const PUBLIC_SETTINGS = [
  "widget",
  "theme",
  "size",
  "language",
  "formSelector",
  "submitSelector",
  "match",
  "containerTag",
  "containerClass",
  "css",
] as const;

export type Appearance = Pick<SiteSettings, (typeof PUBLIC_SETTINGS)[number]>;
