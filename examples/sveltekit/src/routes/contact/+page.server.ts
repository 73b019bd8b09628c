import { fail } from "@sveltejs/kit";
import { captcha } from "$lib/server/captcha";
import type { Actions } from "./$types";

export const actions = {
  async send(event) {
    const verdict = await captcha.verify(event, { action: "contact" });
    const message = String((await event.request.formData()).get("message"));
    if (!verdict.ok) return fail(403, { message, captcha: { message: verdict.message } });
    return { received: message };
  },
} satisfies Actions;
