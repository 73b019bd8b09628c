import { serveCaptcha } from "./captcha.server.js";

export const loader = serveCaptcha;
export const action = serveCaptcha;
