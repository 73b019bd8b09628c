import { H3, serve } from "h3";
import { createGate } from "postern";
import { postern } from "postern/h3";
import { contactPage } from "../contact/page.js";

const captcha = postern(createGate());

/**
 * A refused visitor gets a page that keeps their message, and sends it on once they pass.
 * @type {import("postern").RoutePolicy<unknown>}
 */
const contact = { action: "contact", onFailure: "challenge" };

/** @type {(event: import("h3").H3Event, received?: unknown) => Promise<Response>} */
async function page(event, received) {
  const body = contactPage("h3", await captcha.html(event, contact), received);
  return new Response(body, { headers: { "content-type": "text/html; charset=utf-8" } });
}

const app = new H3()
  .use(captcha)
  .get("/", (event) => page(event))
  .post("/contact", async (event) => page(event, (await event.req.formData()).get("message")), {
    middleware: [captcha.protect(contact)],
  });

serve(app, { port: process.env.PORT ?? 3000, hostname: "127.0.0.1" });
