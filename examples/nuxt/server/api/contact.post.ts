export default defineEventHandler({
  onRequest: [captcha.protect({ action: "contact" })],
  handler: async (event) => ({ received: String((await readFormData(event)).get("message")) }),
});
