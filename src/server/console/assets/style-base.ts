import { COLORS } from "../../brand.ts";

const FOUNDATION = /* css */ `
${COLORS}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.5 system-ui, sans-serif; }
p { margin: 0; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
input, select, textarea, button { color: inherit; font: inherit; }
.good { --tone: var(--good); }
.warn { --tone: var(--warn); }
.bad { --tone: var(--bad); }
.idle { --tone: var(--soft); }
.notice, .verdict {
  padding: 10px 14px;
  border: 1px solid color-mix(in srgb, var(--tone) 45%, var(--card));
  border-radius: 8px;
  background: color-mix(in srgb, var(--tone) 9%, var(--card));
  outline: none;
}
`;

/** Type, cards and controls. */
export const BASE_STYLE = /* css */ `${FOUNDATION}
html { scroll-padding: 24px 0 88px; }
body { overflow-wrap: anywhere; }
a { color: var(--accent); text-underline-offset: 2px; }
h1, h2 { margin: 0; line-height: 1.2; }
h1 { font-size: clamp(22px, 4vw, 28px); letter-spacing: -.02em; }
h2 { font-size: 17px; }
code, pre, .code { font-family: ui-monospace, monospace; font-size: 13.5px; }
code { color: var(--text); }
summary { width: fit-content; padding: 2px 0; font-weight: 600; cursor: pointer; }
details[open] > summary { margin-bottom: 10px; }
main, .stack, .card { display: grid; grid-template-columns: minmax(0, 1fr); gap: 20px; align-content: start; }
main { max-width: 1160px; margin: 0 auto; padding: 28px clamp(10px, 3vw, 32px) 48px; }
main.narrow { max-width: 480px; padding-top: clamp(24px, 10vh, 96px); }
.card {
  gap: 16px;
  padding: clamp(14px, 3vw, 24px);
  border: 1px solid var(--line);
  border-radius: 14px;
  background: var(--card);
  box-shadow: 0 4px 16px #00000008;
}
.columns { display: grid; grid-template-columns: minmax(0, 1fr) 390px; gap: 20px; align-items: start; }
.columns.even { align-items: stretch; }
.columns.wide-right { grid-template-columns: minmax(0, 2fr) minmax(0, 3fr); }
.pair { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(240px, 100%), 1fr)); gap: 16px; }
.title { display: flex; flex-wrap: wrap; gap: 10px 14px; align-items: center; }
.hint { color: var(--soft); font-size: 13.5px; }
.unseen { position: absolute; clip-path: inset(50%); }
.notice ul { margin: 4px 0 0; padding-left: 20px; }
.field { display: grid; gap: 5px; align-content: start; }
.field label, legend, figcaption { padding: 0; font-size: 14px; font-weight: 600; }
.field > :is(input, select, textarea) {
  width: 100%;
  min-width: 0;
  min-height: 40px;
  padding: 7px 11px;
  border: 1px solid var(--edge);
  border-radius: 8px;
  background: var(--card);
  resize: vertical;
}
.field > :is(:disabled, [readonly]):not(fieldset) { border-color: var(--line); background: var(--page); opacity: 1; }
::placeholder { color: var(--soft); opacity: 1; }
fieldset { min-width: 0; margin: 0; padding: 0; border: 0; }
::file-selector-button { margin-right: 10px; border: 0; border-radius: 6px; background: var(--line); color: inherit; font: inherit; font-weight: 600; cursor: pointer; }
button {
  padding: 8px 18px;
  border: 1px solid var(--edge);
  border-radius: 8px;
  background: var(--card);
  font-weight: 600;
  cursor: pointer;
}
button:hover { border-color: var(--accent); }
button.primary { border-color: transparent; background: var(--accent); color: var(--card); }
button.primary:hover { background: color-mix(in srgb, var(--accent) 85%, var(--text)); }
.danger, button.danger { border-color: var(--bad); color: var(--bad); font-weight: 600; }
.badge {
  display: inline-flex;
  flex: none;
  gap: 6px;
  align-items: center;
  padding: 3px 11px;
  border-radius: 99px;
  background: color-mix(in srgb, var(--tone) 12%, var(--card));
  color: var(--tone);
  font-size: 13px;
  font-weight: 600;
}
.badge::before { content: ""; border: 4px solid; border-radius: 50%; }
@media (max-width: 860px) { .columns, .columns.wide-right { grid-template-columns: minmax(0, 1fr); } }
`;

/** The sample form. Its selectors are weak, so that a site's CSS wins. */
export const PREVIEW_STYLE = /* css */ `${FOUNDATION}
form { display: grid; grid-template-columns: minmax(0, 1fr); gap: 14px; padding: clamp(10px, 5vw, 18px); }
label { display: grid; gap: 5px; font-size: 14px; font-weight: 600; }
textarea { width: 100%; padding: 8px 11px; border: 1px solid var(--edge); border-radius: 8px; background: var(--card); font-weight: 400; resize: none; }
button { justify-self: start; padding: 8px 18px; border: 1px solid var(--edge); border-radius: 8px; background: var(--card); font-weight: 600; cursor: pointer; }
`;
