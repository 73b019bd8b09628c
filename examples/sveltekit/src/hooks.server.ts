import type { Handle } from "@sveltejs/kit";
import { captcha } from "$lib/server/captcha";

export const handle: Handle = captcha.handle;
