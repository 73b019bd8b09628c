import { COLORS } from "../brand.ts";

export const DEMO_STYLE = /* css */ `
${COLORS}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--text); font: 16px/1.5 system-ui, sans-serif; }
a { color: var(--accent); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
main {
  display: grid;
  grid-template-columns: minmax(0, 1fr) minmax(0, 400px);
  gap: 32px 64px;
  align-items: start;
  max-width: 1000px;
  margin: 0 auto;
  padding: clamp(20px, 8vh, 80px) clamp(12px, 4vw, 32px);
}
.brand { display: flex; gap: 10px; align-items: center; margin: 0 0 32px; font-size: 20px; font-weight: 700; }
.brand svg { color: var(--accent); }
h1 { margin: 0 0 12px; font-size: clamp(26px, 4vw, 38px); line-height: 1.15; letter-spacing: -.02em; }
h2 { margin: 0; font-size: 21px; }
.lead { margin: 0 0 24px; color: var(--soft); font-size: 17px; }
nav { display: flex; flex-wrap: wrap; gap: 8px; }
nav a {
  padding: 6px 14px;
  border: 1px solid var(--line);
  border-radius: 99px;
  background: var(--card);
  color: inherit;
  text-decoration: none;
}
nav a:hover { border-color: var(--accent); }
nav a[aria-current] { border-color: var(--accent); background: var(--accent); color: var(--card); }
.about { color: var(--soft); }
code { font: 14px ui-monospace, monospace; color: var(--text); }
.card {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 18px;
  padding: clamp(14px, 4vw, 32px);
  border: 1px solid var(--line);
  border-radius: 14px;
  background: var(--card);
  box-shadow: 0 8px 30px #0000000d;
}
.card p { margin: 0; overflow-wrap: anywhere; }
.card postern-captcha { width: 100%; }
.field { display: grid; gap: 4px; font-size: 14px; font-weight: 600; }
.field input {
  width: 100%;
  padding: 9px 12px;
  border: 1px solid var(--edge);
  border-radius: 8px;
  background: none;
  color: inherit;
  font: 16px system-ui, sans-serif;
}
.submit {
  padding: 11px;
  border: 1px solid transparent;
  border-radius: 8px;
  background: var(--accent);
  color: var(--card);
  font: 600 16px system-ui, sans-serif;
  cursor: pointer;
}
.problem { color: var(--bad); }
.note { color: var(--soft); font-size: 14px; }
@media (max-width: 760px) {
  main { grid-template-columns: minmax(0, 1fr); gap: 12px; }
  .brand { margin-bottom: 16px; }
}
`;
