// What a gate serves as widget.js.
import { PosternCaptcha } from "./element.ts";

export { registerView } from "./views/index.ts";
export { PosternCaptcha };

if (globalThis.customElements && !customElements.get("postern-captcha")) {
  customElements.define("postern-captcha", PosternCaptcha);
}
