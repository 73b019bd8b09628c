import type { RequestEvent } from "@sveltejs/kit";
import { createGate } from "postern";
import { postern } from "postern/sveltekit";

// The gate is made at the first request, so the build needs no secret.
export const captcha = postern<RequestEvent>(() => createGate());
