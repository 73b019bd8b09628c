import type { PosternCaptcha } from "./element.ts";

export type { WidgetChallenge } from "./api.ts";
export { PosternCaptcha, registerView } from "./define.ts";
export { type Placement, place } from "./place.ts";
export type { Strings } from "./strings.ts";
export type { View, ViewContext, ViewHandle } from "./view.ts";

declare global {
  interface HTMLElementTagNameMap {
    "postern-captcha": PosternCaptcha;
  }
  interface GlobalEventHandlersEventMap {
    "postern-state": CustomEvent<{ state: string; reason?: string }>;
    "postern-progress": CustomEvent<{ progress: number }>;
    "postern-solved": CustomEvent<{ pass: string }>;
    "postern-expired": CustomEvent<object>;
    "postern-error": CustomEvent<{ reason: string; message: string }>;
  }
}
