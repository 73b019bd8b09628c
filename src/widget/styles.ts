// With `contain: layout` the widget moves below a float that leaves it too little room, instead of being squeezed.
// `all: initial` stops what the page's text would pass on, such as capitals, spacing and `white-space`.
export const STYLES = /* css */ `
:host { display: block; contain: layout; width: 300px; min-width: min(200px, 100%); max-width: 100%; color-scheme: light dark; }
:host([theme=light]) { color-scheme: light; }
:host([theme=dark]) { color-scheme: dark; }
:host([size=compact]) { width: 200px; }
:host([hidden]), [hidden] { display: none !important; }
* { box-sizing: border-box; }
.box {
  all: initial;
  visibility: inherit;
  color-scheme: inherit;
  box-sizing: border-box;
  --background: var(--postern-background, light-dark(#fff, #1c2026));
  --line: var(--postern-border, light-dark(#7d8694, #7f8999));
  --accent: var(--postern-accent, light-dark(#1d5bd6, #8ab4ff));
  --radius: var(--postern-radius, 8px);
  position: relative;
  overflow: hidden;
  padding: 9px 12px;
  border: 1px solid color-mix(in srgb, var(--line) 55%, transparent);
  border-radius: var(--radius);
  background: var(--background);
  color: var(--postern-text, light-dark(#1b2028, #eceff3));
  font: 14px/19px var(--postern-font, system-ui, sans-serif);
  text-align: start;
  overflow-wrap: anywhere;
}
@supports not (color: light-dark(red, red)) {
  .box { --background: Canvas; --line: GrayText; --accent: LinkText; border: 1px solid var(--line); color: CanvasText; }
}
:host([size=compact]) .box { padding-inline: 8px; font-size: 13px; }
.box[inert] { opacity: .5; }
.box, .view { display: grid; grid-template-columns: minmax(0, 1fr); align-content: center; gap: 4px; }
.row { display: flex; align-items: center; gap: 0 8px; }
p { margin: 0; outline: 0; }
button, input { min-height: 36px; border-radius: calc(var(--radius) * .75); font: inherit; color: inherit; }
button { flex: none; min-width: 36px; padding: 0 6px; border: 1px solid transparent; background: none; cursor: pointer; }
button:hover { border-color: var(--line); }
:is(button, input):focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
svg { display: block; width: 22px; fill: none; stroke: currentColor; stroke-width: 2; stroke-linecap: round; stroke-linejoin: round; }

.bar { flex-wrap: wrap; min-height: 36px; }
.text { flex: 1; }
.others { display: flex; flex-wrap: wrap; gap: 0 12px; width: 100%; }
.others button { min-height: 26px; max-width: 100%; padding: 0; border: 0; color: var(--accent); text-align: start; text-decoration: underline; }
[part=refresh] { margin-inline-start: auto; }
[part=checkbox] { width: 24px; min-height: 24px; margin: 0; accent-color: var(--accent); cursor: pointer; }
[part=label] { display: block; font-weight: 600; cursor: pointer; }
[part=label]:not([hidden]) + p { font-size: 12px; line-height: 16px; }
.problem { color: var(--postern-error, light-dark(#b4231b, #ff9d94)); }

.mark { width: 22px; height: 22px; color: var(--postern-success, light-dark(#14783c, #6fd694)); }
:is(.open, .idle, .error) .mark, :not([hidden]) + .mark, :not(.solved) > .bar > .mark svg { display: none; }
:not(.solved) > .bar > .mark { border: 2px solid var(--accent); border-top-color: transparent; border-radius: 50%; }
@media (prefers-reduced-motion: no-preference) { :not(.solved) > .bar > .mark { animation: turn 1s linear infinite; } }
@keyframes turn { to { rotate: 1turn; } }
progress { position: absolute; inset: auto 0 0; width: 100%; height: 3px; border: 0; background: none; appearance: none; }
progress::-webkit-progress-bar { background: none; }
progress::-webkit-progress-value { background: var(--accent); }
progress::-moz-progress-bar { background: var(--accent); }
`;
