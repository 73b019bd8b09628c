export const STYLES = /* css */ `
:host {
  display: block;
  width: 300px;
  max-width: 100%;
  color-scheme: light dark;
}
:host([hidden]), [hidden] { display: none !important; }
* { box-sizing: border-box; }
.box {
  --background: var(--postern-background, light-dark(#fff, #1c2026));
  --text: var(--postern-text, light-dark(#1b2028, #eceff3));
  --line: var(--postern-border, light-dark(#7d8694, #7f8999));
  --accent: var(--postern-accent, light-dark(#1d5bd6, #8ab4ff));
  --radius: var(--postern-radius, 8px);
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
  padding: 9px 12px;
  border: 1px solid color-mix(in srgb, var(--line) 55%, transparent);
  border-radius: var(--radius);
  background: var(--background);
  color: var(--text);
  font: 14px/1.35 var(--postern-font, system-ui, sans-serif);
  text-align: start;
  overflow-wrap: anywhere;
}
.view { display: grid; grid-template-columns: minmax(0, 1fr); gap: 8px; padding-top: 3px; }
.row { display: flex; align-items: center; gap: 8px; }
[part=prompt] { font-weight: 600; }
[part=status] { flex: 1; margin: 0; outline: 0; }
img { max-width: 100%; border-radius: calc(var(--radius) / 2); }
button, input { min-height: 36px; border-radius: calc(var(--radius) * .75); font: inherit; color: inherit; }
input { flex: 1; min-width: 0; padding: 0 10px; border: 1px solid var(--line); background: none; font-size: 16px; }
button { min-width: 36px; padding: 0 6px; border: 1px solid transparent; background: none; cursor: pointer; }
button:hover { border-color: var(--line); }
button.main { padding: 0 14px; background: var(--accent); color: var(--background); font-weight: 600; }
:is(button, input):focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
svg {
  display: block;
  flex: none;
  width: 22px;
  fill: none;
  stroke: currentColor;
  stroke-width: 2;
  stroke-linecap: round;
  stroke-linejoin: round;
}
.others { flex-wrap: wrap; gap: 0 10px; margin-top: -8px; }
.others button { padding: 0; border: 0; color: var(--accent); text-decoration: underline; }
[part=image] { min-height: 40px; }
[part=play] { justify-content: center; border-color: var(--line); min-height: 60px; }
.icons { position: relative; min-height: 108px; }
.icons img { display: block; width: 100%; }
.icons > div { position: absolute; inset: 0; display: grid; grid-auto-rows: minmax(0, 1fr); }
.icons > div > div { display: flex; }
[part=choice] { flex: 1; min-width: 0; min-height: 0; padding: 0; }
[aria-pressed=true], [aria-pressed=true]:hover { border: 3px solid var(--accent); }
.bar { min-height: 36px; }
.bar > svg { display: none; }
.solved .bar > svg { display: block; color: var(--postern-success, light-dark(#14783c, #6fd694)); }
.problem { color: var(--postern-error, light-dark(#b4231b, #ff9d94)); }
.loading .view, .checking .view { opacity: .6; }
`;
