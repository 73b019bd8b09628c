import type { View } from "../view.ts";

const STYLES = /* css */ `
.view { gap: 8px; padding-top: 2px; }
[part=prompt] { font-weight: 600; }
img { max-width: 100%; min-height: 60px; border-radius: calc(var(--radius) / 2); object-fit: contain; }
[part=input] { flex: 1; min-width: 0; padding: 0 10px; border: 1px solid var(--line); background: none; font-size: 16px; }
button.main { padding: 0 14px; background: var(--accent); color: var(--background); font-weight: 600; }
.open .text { flex-basis: 100%; }
.open .others { flex: 1; }
.open:is(.loading, .checking) img { opacity: .5; }
`;

/** Gives a view the styles of a prompt, a picture, a text field and a main button, which most visitors never need. */
export const withCommonStyles =
  (view: View): View =>
  (context) => {
    context.addStyles(STYLES);
    return view(context);
  };
