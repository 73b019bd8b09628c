// The contact form, for the examples whose frameworks render no pages of their own.
import { readFileSync } from "node:fs";

const STYLE = readFileSync(new URL("style.css", import.meta.url), "utf8");

const asText = (text) => String(text).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

export function contactPage(framework, widget, received) {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Postern with ${framework}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<main>
  <h1>Postern with ${framework}</h1>
  ${received === undefined ? "" : `<p role="status">Thank you. You wrote: ${asText(received)}</p>`}
  <form method="post" action="/contact">
    <label>Message <textarea name="message" rows="4" required></textarea></label>
    ${widget}
    <button>Send</button>
  </form>
</main>
</html>`;
}
