import { Captcha } from "postern/react";
import { captcha } from "../../lib/captcha.js";
import { GUESTBOOK } from "../../lib/policies.js";
import { sign } from "../actions.js";
import { ActionForm } from "../forms.jsx";

export default async function Guestbook() {
  return (
    <>
      <h1>Guestbook</h1>
      <ActionForm action={sign} button="Sign">
        <label>
          Your name <input name="name" autoComplete="name" required />
        </label>
        {(await captcha.needsChallenge(GUESTBOOK)) && <Captcha action={GUESTBOOK.action} />}
      </ActionForm>
    </>
  );
}
