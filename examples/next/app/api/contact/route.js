import { captcha } from "../../../lib/captcha.js";

export const POST = captcha.protect({ action: "contact" }, async (request) => {
  const fields = await request.formData();
  return Response.json({ message: `Sent: ${fields.get("message")}` });
});
