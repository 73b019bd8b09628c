"use server";

import { captcha } from "../lib/captcha.js";
import { GUESTBOOK } from "../lib/policies.js";

export async function subscribe(_previous, fields) {
  const verdict = await captcha.verify(fields, { action: "subscribe" });
  return verdict.ok ? `Subscribed: ${fields.get("email")}` : verdict.message;
}

export async function sign(_previous, fields) {
  const verdict = await captcha.verify(fields, GUESTBOOK);
  return verdict.ok ? `Thank you, ${fields.get("name")}.` : verdict.message;
}
