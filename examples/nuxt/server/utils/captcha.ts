import type { H3Event } from "h3";
import { createGate } from "postern";
import { postern } from "postern/h3";

// The gate is made at the first request, so the build needs no secret.
export const captcha = postern<H3Event>(() => createGate());
