import { createGate } from "postern";
import { postern } from "postern/astro";

// The gate is made at the first request, so the build needs no secret.
export const captcha = postern(() => createGate());
