import { PosternCaptcha } from "./element.ts";

export { PosternCaptcha };

declare global {
  interface HTMLElementTagNameMap {
    "postern-captcha": PosternCaptcha;
  }
}

if (globalThis.customElements && !customElements.get("postern-captcha")) {
  customElements.define("postern-captcha", PosternCaptcha);
}
