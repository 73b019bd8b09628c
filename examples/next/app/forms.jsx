"use client";

import { useActionState } from "react";

/** A form that shows the text which its action gives. */
export function ActionForm({ action, button, children }) {
  const [message, submit, pending] = useActionState(action, "");
  return (
    <form action={submit}>
      {children}
      <button type="submit" disabled={pending}>
        {button}
      </button>
      <output>{message}</output>
    </form>
  );
}

async function contact(_previous, fields) {
  const response = await fetch("/api/contact", { method: "POST", body: fields });
  return (await response.json()).message;
}

export function ContactForm({ children }) {
  return (
    <ActionForm action={contact} button="Send">
      {children}
    </ActionForm>
  );
}
