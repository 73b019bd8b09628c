import { escapeHtml, tag } from "../../core/markup.ts";
import type { Admission } from "../../core/verdict.ts";
import { LOGO } from "../brand.ts";
import { DEMO_KINDS } from "./kinds.ts";

interface SignUp {
  name: string;
  email: string;
  problem?: string;
}

function layout(kind: string, card: string): string {
  const links = Object.entries(DEMO_KINDS).map(([name, { title }]) =>
    tag("a", { href: `/?kind=${name}`, "aria-current": name === kind && "page" }, title),
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Postern demo</title>
<link rel="stylesheet" href="/demo.css">
<main>
  <div>
    <p class="brand">${LOGO}Postern</p>
    <h1>A small gate for your forms</h1>
    <p class="lead">Each token works once, for one form, for ten minutes. Pick a challenge and try it.</p>
    <nav aria-label="Kind of challenge">${links.join("")}</nav>
    <p class="about"><code>${kind}()</code> ${DEMO_KINDS[kind].about}</p>
    <p class="about">To protect a site of your own, <a href="/console">open the console</a>.</p>
  </div>
  ${card}
</main>
</html>`;
}

export function signUpPage(kind: string, widget: string, { name, email, problem }: SignUp): string {
  const field = (label: string, key: string, type: string, value: string): string =>
    `<label class="field">${label}${tag("input", { name: key, type, value, autocomplete: key, required: true })}</label>`;
  return layout(
    kind,
    `<form class="card" method="post" action="/signup?kind=${kind}">
    <h2>Create an account</h2>
    ${problem ? tag("p", { class: "problem", role: "alert" }, escapeHtml(problem)) : ""}
    ${field("Name", "name", "text", name)}
    ${field("Email", "email", "email", email)}
    ${widget}
    <button class="submit">Sign up</button>
    <p class="note">This is a demo. Nothing that you type is kept.</p>
  </form>`,
  );
}

export function welcomePage(kind: string, name: string, verdict: Admission): string {
  return layout(
    kind,
    `<section class="card">
    <h2>Welcome, ${escapeHtml(name)}</h2>
    <p>You passed the <code>${escapeHtml(verdict.kind)}</code> challenge.</p>
    <p class="note">Reload this page to send the same request again. It will be refused: the pass is spent.</p>
    <p><a href="/?kind=${kind}">Start again</a></p>
  </section>`,
  );
}
