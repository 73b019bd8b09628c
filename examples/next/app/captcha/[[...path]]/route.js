import { captcha } from "../../../lib/captcha.js";

export const { GET, HEAD, POST, OPTIONS } = captcha.handlers;
