import { Captcha } from "postern/react";
import { data, Form } from "react-router";
import { verify } from "./captcha.server.js";

export async function action({ request }) {
  const verdict = await verify(request, "contact");
  const message = String((await request.formData()).get("message"));
  if (!verdict.ok) return data({ message, problem: verdict.message }, { status: 403 });
  return { received: message };
}

export default function Contact({ actionData: result }) {
  return (
    <>
      {result?.problem && <p role="alert">{result.problem}</p>}
      {result?.received && <p role="status">Thank you. You wrote: {result.received}</p>}
      <Form method="post">
        <label>
          Message <textarea name="message" rows={4} required defaultValue={result?.message} />
        </label>
        <Captcha action="contact" />
        <button type="submit">Send</button>
      </Form>
    </>
  );
}
