import { Captcha } from "postern/react";
import { subscribe } from "./actions.js";
import { ActionForm, ContactForm } from "./forms.jsx";

// It holds no challenge, so it is rendered once, at build time, and any cache may keep it.
export default function Home() {
  return (
    <>
      <h1>Postern with Next.js</h1>
      <h2>A route handler</h2>
      <ContactForm>
        <label>
          Message <input name="message" required />
        </label>
        <Captcha action="contact" />
      </ContactForm>
      <h2>A server action</h2>
      <ActionForm action={subscribe} button="Subscribe">
        <label>
          Email <input name="email" type="email" autoComplete="email" required />
        </label>
        <Captcha action="subscribe" />
      </ActionForm>
      <a href="/guestbook">A guestbook that asks only once</a>
    </>
  );
}
