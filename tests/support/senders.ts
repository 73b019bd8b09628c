// The ways in which pages send a form. Each page has a field "Comment", a button "Send" and an <output>, which shows
// the server's reply. The comment "bad" fails validation, in the page or on the server, and the output says "invalid".
import { html, startSite } from "./browser.ts";
import { bundle, LIBRARY_ROUTES, libraries } from "./page-libraries.ts";

const markup = (widget, { form = "", field = "", button = "" } = {}) =>
  `<form method="post" action="/send" ${form}><label>Comment <input name="comment" ${field}></label>
  ${widget}<button ${button}>Send</button></form>`;

const SHOW = `const show = (text) => { document.querySelector("output").textContent = text; };
  const post = async (form) => (await fetch("/send", { method: "POST", body: new FormData(form) })).text();`;

const onSubmit = (body) =>
  `<script>${SHOW} addEventListener("submit", async (event) => {
    event.preventDefault();
    const form = event.target;
    ${body}
  });</script>`;

const jquery = (version) => ({
  page: (widget) => `${libraries(version, "validation")}${markup(widget)}<script>${SHOW}
    $("form").validate({
      rules: { comment: { minlength: 4 } },
      errorPlacement() {},
      invalidHandler: () => show("invalid"),
      submitHandler: (form) => void $.post("/send", $(form).serialize(), show),
    });</script>`,
});

const HX = 'hx-post="/send" hx-target="output"';
const htmx = (version, attributes) => ({ page: (widget) => libraries(version) + markup(widget, attributes) });

const HOOK_FORM = `
  import { Captcha } from "postern/react";
  import { useState } from "react";
  import { createRoot } from "react-dom/client";
  import { useForm } from "react-hook-form";
  ${SHOW}
  function App({ mode }) {
    const { register, handleSubmit } = useForm();
    const [pass, setPass] = useState("");
    async function send(values) {
      const body = new URLSearchParams({ ...values, captcha_token: pass });
      show(await (await fetch("/send", { method: "POST", body })).text());
    }
    return (
      <form onSubmit={handleSubmit(send, () => show("invalid"))}>
        <label>Comment <input {...register("comment", { minLength: 4 })} /></label>
        <Captcha mode={mode} onSolved={setPass} />
        <button>Send</button>
      </form>
    );
  }
  const root = document.querySelector("#root");
  createRoot(root).render(<App mode={root.dataset.mode} />);`;
let hookForm = null;

/** With `whole`, the server replies with the whole page. */
export const SENDERS = {
  "a native submit": {
    whole: true,
    page: (widget) => `${markup(widget, { field: 'pattern=".{4,}"' })}<script>${SHOW}
      document.querySelector("[name=comment]").oninvalid = () => show("invalid");</script>`,
  },
  "fetch with FormData": { page: (widget) => markup(widget) + onSubmit("show(await post(form));") },
  "fetch on a plain button": {
    page: (widget) => `${markup(widget, { button: 'type="button"' })}<script>${SHOW}
      document.querySelector("form > button").onclick = async ({ target }) => show(await post(target.form));</script>`,
    // Nothing tells the widget that this click sends the form, so it does not wait for the visitor.
    solveFirst: true,
  },
  "jQuery 3 with Validation": jquery("jquery3"),
  "jQuery 4 with Validation": jquery("jquery4"),
  "htmx 2 on the form": htmx("htmx2", { form: HX }),
  "htmx 2 on a button": htmx("htmx2", { button: `${HX} type="button"` }),
  "htmx 4 on the form": htmx("htmx4", { form: HX }),
  "htmx 4 on a button": htmx("htmx4", { button: HX }),
  Turbo: { whole: true, head: libraries("turbo"), page: markup },
  Idiomorph: {
    whole: true,
    head:
      libraries("idiomorph") +
      onSubmit(`const fresh = new DOMParser().parseFromString(await post(form), "text/html");
        Idiomorph.morph(document.querySelector("main"), fresh.querySelector("main"));`),
    page: markup,
  },
  "React Hook Form": {
    page: (_, mode) => `<div id="root" data-mode="${mode}"></div><script type="module" src="/app.js"></script>`,
    app: () => (hookForm ??= bundle(HOOK_FORM)),
  },
  "a slow payment handler": {
    page: (widget) =>
      markup(widget) +
      onSubmit(`if (form.comment.value === "bad") return show("invalid");
        await (await fetch("/payment")).text();
        show(await post(form));`),
  },
};

/** Starts a site for a sender. `site.verdicts` lists `ok` or the reason, for each form that passed validation. */
export async function startSenderSite({ page, head = "", whole, app }, gate, mode) {
  const verdicts = [];
  async function render(output, status = 200) {
    const body = `${page(await site.gate.html({ mode }), mode)}<output>${output}</output>`;
    const text = (await html(body).text()).replace("<main>", `${head}<main>`);
    return new Response(text, { status, headers: { "content-type": "text/html" } });
  }
  async function receive(request) {
    const body = await request.formData();
    if (body.get("comment") === "bad") return whole ? render("invalid", 422) : new Response("invalid");
    const verdict = await site.gate.check(request, { body, client: { ip: "127.0.0.1" } });
    verdicts.push(verdict.ok ? "ok" : verdict.reason);
    const output = `sent ${verdicts.length}`;
    return whole ? new Response(null, { status: 303, headers: { location: `/?${output}` } }) : new Response(output);
  }
  const routes = {
    ...LIBRARY_ROUTES,
    "/app.js": await app?.(),
    "/": ({ url }) => render(decodeURIComponent(new URL(url).search.slice(1))),
    "/payment": () => new Promise((resolve) => setTimeout(resolve, 900, new Response("paid"))),
    "/send": receive,
  };
  const site = await startSite({ gate, routes });
  return Object.assign(site, { verdicts });
}
