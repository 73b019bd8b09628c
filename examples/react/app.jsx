/** @jsxRuntime automatic */
import { Captcha } from "postern/react";
import { StrictMode, useActionState } from "react";

async function sign(_previous, fields) {
  const response = await fetch("/sign", { method: "POST", body: fields });
  return (await response.json()).message;
}

export function App() {
  const [message, action, pending] = useActionState(sign, "");
  return (
    <StrictMode>
      <h1>React guestbook</h1>
      <form action={action}>
        <label>
          Your name <input name="name" autoComplete="name" required />
        </label>
        <Captcha action="sign" />
        <button type="submit" disabled={pending}>
          Sign
        </button>
        <output>{message}</output>
      </form>
    </StrictMode>
  );
}
