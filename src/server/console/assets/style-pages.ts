/** The navigation, and what belongs to single pages. */
export const PAGES_STYLE = /* css */ `
.top, .top nav, .brand { display: flex; flex-wrap: wrap; gap: 4px; align-items: center; }
.top {
  justify-content: space-between;
  padding: 10px max(clamp(10px, 3vw, 32px), 50% - 548px);
  border-bottom: 1px solid var(--line);
  background: var(--card);
}
.brand { gap: 10px; min-height: 36px; color: inherit; font-size: 19px; font-weight: 700; text-decoration: none; }
.brand svg { color: var(--accent); }
nav a, nav button { padding: 6px 12px; border: 0; border-radius: 8px; color: var(--soft); font-weight: 600; text-decoration: none; }
nav :is(a, button):hover { color: var(--text); }
nav a[aria-current] { background: var(--page); color: var(--text); }
.tabs { display: flex; flex-wrap: wrap; gap: 0 clamp(14px, 4vw, 28px); margin-top: -8px; border-bottom: 1px solid var(--line); }
.tabs a { margin-bottom: -1px; padding: 8px 0; border-radius: 0; white-space: nowrap; }
.tabs a[aria-current] { border-bottom: 2px solid var(--accent); color: var(--accent); }

.parts { display: flex; flex-wrap: wrap; gap: 8px; }
.title:has(.parts, .ranges) { justify-content: space-between; }
.empty { padding: 64px 16px; border: 1px dashed var(--line); border-radius: 8px; color: var(--soft); text-align: center; }
.sites { margin: 0; padding: 0; list-style: none; }
.sites li { display: flex; gap: 12px; justify-content: space-between; align-items: center; padding: 11px 0; border-top: 1px solid var(--line); }
.sites a { font-size: 16px; font-weight: 600; text-decoration: none; }
.sites a:hover { text-decoration: underline; }
.row-controls { display: flex; flex: none; gap: 12px; align-items: center; }
.row-controls :is(a, button) { font-size: 13.5px; }
.row-controls button { padding: 3px 10px; }

.modes { display: grid; grid-template-columns: repeat(auto-fit, minmax(170px, 1fr)); gap: 10px; }
.modes legend { margin-bottom: 5px; }
.modes label { display: grid; grid-template-columns: auto 1fr; gap: 2px 8px; align-content: start; padding: 10px 12px; border: 1px solid var(--line); border-radius: 8px; cursor: pointer; }
.modes label:has(:checked) { border-color: var(--accent); background: color-mix(in srgb, var(--accent) 7%, var(--card)); }
.modes input { align-self: center; margin: 0; accent-color: var(--accent); }
.modes .hint { grid-column: 1 / -1; }
.modes label:has(:disabled) { cursor: default; }
.styles { grid-template-columns: repeat(auto-fill, minmax(min(150px, 45%), 1fr)); }
.styles label { gap: 6px; padding: 8px; }
.styles img { grid-column: 1 / -1; width: 100%; height: auto; border-radius: 4px; }
.save { position: sticky; bottom: 0; display: flex; gap: 14px; align-items: center; margin: -12px 0; padding: 12px 0; background: var(--page); }
.preview { position: sticky; top: 20px; }
.preview iframe { width: 100%; height: 290px; border: 1px solid var(--line); border-radius: 10px; }

.copyable { border: 1px solid var(--line); border-radius: 10px; }
.copyable > div { display: flex; justify-content: space-between; align-items: center; padding: 6px 8px 6px 14px; font-size: 14px; font-weight: 600; }
.copyable button { padding: 3px 12px; font-size: 13px; }
.copyable pre { margin: 0; padding: 12px 14px; border-top: 1px solid var(--line); border-radius: 0 0 9px 9px; background: var(--page); white-space: pre-wrap; }
.copyable pre[tabindex] { overflow-x: auto; white-space: pre; }
.languages { display: grid; grid-template-columns: minmax(0, 1fr); gap: 12px; }

.ranges { display: flex; padding: 2px; border: 1px solid var(--line); border-radius: 10px; font-size: 13px; }
.ranges a { padding: 4px 10px; white-space: nowrap; }
.ranges a[aria-current] { background: var(--accent); color: var(--card); }
.totals { display: flex; flex-wrap: wrap; gap: 8px clamp(20px, 5vw, 56px); margin: 0; }
.totals dt { color: var(--soft); font-size: 13.5px; }
.totals dd { margin: 0; font-size: clamp(19px, 4vw, 28px); font-weight: 700; line-height: 1.2; }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(360px, 100%), 1fr)); gap: 20px 36px; }
figure { margin: 0; }
figure svg { display: block; width: calc(100% - 42px); margin-left: 42px; overflow: visible; }
figure line { stroke: var(--line); }
figure text { fill: var(--soft); font-size: 12px; }
figure rect { fill: var(--series); }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; margin: 8px 0 0; padding: 0; font-size: 13.5px; list-style: none; }
.legend li::before { content: ""; display: inline-block; margin-right: 6px; border: 5px solid var(--series); border-radius: 3px; forced-color-adjust: none; }
.meter { display: grid; gap: 6px; font-weight: 600; }
.meter meter { width: 100%; height: 18px; }
.issued, .cheap { --series: light-dark(#8592a6, #66748a); }
.passed, .score-high { --series: var(--accent); }
.missing, .memory-hard, .score-middle { --series: light-dark(#b87a00, #f2c261); }
.wrong, .score-low { --series: light-dark(#c93a2e, #f47f74); }
.expired { --series: light-dark(#0f8b8d, #55c9c6); }
.spent { --series: light-dark(#7048c4, #b49af5); }
.invalid { --series: light-dark(#d1599f, #f5a3d3); }
.mismatch { --series: light-dark(#7a4b24, #b9875a); }
.too-fast { --series: light-dark(#5f8f1c, #a7d164); }
.low-score { --series: light-dark(#2b8fd6, #62b5f0); }
.rate-limited { --series: light-dark(#27376e, #6578d8); }
.unavailable { --series: var(--text); }
.misconfigured { --series: var(--edge); }
.scroll { max-height: 420px; overflow: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums; white-space: nowrap; }
th, td { padding: 5px 10px; border-bottom: 1px solid var(--line); text-align: right; }
th:first-child { text-align: left; }
thead th { position: sticky; top: 0; background: var(--card); }
tbody th { font-weight: 400; }
`;
