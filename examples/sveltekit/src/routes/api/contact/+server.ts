import { json } from "@sveltejs/kit";
import { captcha } from "$lib/server/captcha";
import type { RequestHandler } from "./$types";

export const POST: RequestHandler = captcha.protect({ action: "contact" }, ({ locals }) =>
  json({ kind: locals.captcha?.ok && locals.captcha.kind }),
);
