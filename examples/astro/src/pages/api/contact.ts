import type { APIRoute } from "astro";
import { captcha } from "../../captcha";

export const POST: APIRoute = captcha.protect({ action: "contact" }, ({ locals }) =>
  Response.json({ kind: locals.captcha?.ok && locals.captcha.kind }),
);
