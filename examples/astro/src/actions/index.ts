import { ActionError, defineAction } from "astro:actions";
import { z } from "astro/zod";
import { captcha } from "../captcha";

export const server = {
  send: defineAction({
    accept: "form",
    input: z.object({ message: z.string() }),
    async handler({ message }, context) {
      const verdict = await captcha.verify(context, { action: "contact" });
      if (!verdict.ok) throw new ActionError({ code: "FORBIDDEN", message: verdict.message });
      return { received: message };
    },
  }),
};
