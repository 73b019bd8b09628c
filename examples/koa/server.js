import { bodyParser } from "@koa/bodyparser";
import Router from "@koa/router";
import Koa from "koa";
import { createGate } from "postern";
import { contactPage } from "../contact/page.js";
import { postern } from "./postern.js";

const captcha = postern(createGate());
// A refused visitor gets a page that keeps their message, and sends it on once they pass.
const contact = { action: "contact", onFailure: "challenge" };

async function page(ctx) {
  ctx.body = contactPage("Koa", await captcha.html(ctx, contact), ctx.request.body?.message);
}

const router = new Router().get("/", page).post("/contact", captcha.protect(contact), bodyParser(), page);

new Koa()
  .use(captcha)
  .use(router.routes())
  .listen(Number(process.env.PORT ?? 3000), "127.0.0.1");
