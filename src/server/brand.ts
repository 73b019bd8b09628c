// The look that the console and the demo share.

export const LOGO = `<svg width="28" height="28" viewBox="0 0 24 24" aria-hidden="true"><path fill="currentColor"
fill-rule="evenodd" d="M2 22V3h4v2.5h4V3h4v2.5h4V3h4v19zm6.5-1.5h7V14a3.5 3.5 0 0 0-7 0z"/></svg>`;

export const COLORS = /* css */ `
:root {
  color-scheme: light dark;
  --page: light-dark(#f4f5f7, #111418);
  --card: light-dark(#fff, #1c2026);
  --text: light-dark(#1b2028, #eceff3);
  --soft: light-dark(#545d6b, #a9b2bf);
  --line: light-dark(#d9dde3, #343b45);
  --edge: #7d8694;
  --accent: light-dark(#1d5bd6, #8ab4ff);
  --good: light-dark(#12683a, #74d69c);
  --warn: light-dark(#805200, #f2c261);
  --bad: light-dark(#b4231b, #ff9d94);
}
`;
