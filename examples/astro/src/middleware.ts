import type { MiddlewareHandler } from "astro";
import { captcha } from "./captcha";

export const onRequest: MiddlewareHandler = captcha.onRequest;
