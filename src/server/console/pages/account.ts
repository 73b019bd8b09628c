import { html } from "hono/html";
import { ADMIN } from "../admin.ts";
import type { ConsoleContext } from "../context.ts";
import { alert, csrfField, type Html, input } from "./controls.ts";
import { layout } from "./layout.ts";

export const PASSWORD_LENGTH = { min: 12, max: 200 };

const CURRENT = html`type="password" autocomplete="current-password" required`;
const NEW = html`type="password" autocomplete="new-password" minlength="${PASSWORD_LENGTH.min}" required`;

export function loginPage(c: ConsoleContext, user = ADMIN, problem?: string): Html {
  const form = html`<form class="card" method="post" action="/console/login">
    <h1>Log in</h1>
    ${alert(problem)} ${csrfField(c)}
    ${input({ name: "user", label: "User name", value: user, attributes: html`autocomplete="username" required` })}
    ${input({ name: "password", label: "Password", attributes: html`${CURRENT} autofocus` })}
    <button class="primary">Log in</button>
    <p class="hint">The server printed the password when it first ran. For a new one, run
      <code>postern admin reset</code> there.</p>
  </form>`;
  return layout(c, "Log in", form, "narrow");
}

export function accountPage(c: ConsoleContext, problem?: string): Html {
  const hint = `At least ${PASSWORD_LENGTH.min} characters.`;
  const form = html`<form class="card" method="post" action="/console/account">
    <h1>Change password</h1>
    ${alert(problem)} ${csrfField(c)}
    <input hidden autocomplete="username" value="${ADMIN}">
    ${input({ name: "current", label: "Current password", attributes: CURRENT })}
    ${input({ name: "password", label: "New password", hint, attributes: NEW })}
    ${input({ name: "again", label: "New password again", attributes: NEW })}
    <button class="primary">Change password</button>
    <p class="hint">This logs out every other browser.</p>
  </form>`;
  return layout(c, "Account", form, "narrow");
}
