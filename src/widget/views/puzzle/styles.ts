/** The width of the slider's handle in pixels, as the styles set it. */
export const HANDLE_WIDTH = 48;

export const STYLES = /* css */ `
.puzzle { display: grid; grid-template-columns: minmax(0, 1fr); gap: 6px; }
.stage {
  position: relative;
  overflow: hidden;
  border-radius: calc(var(--radius) * .75);
  background: #8882;
  cursor: grab;
  touch-action: pan-y pinch-zoom;
  -webkit-user-select: none;
  user-select: none;
}
.stage:active { cursor: grabbing; }
.stage > * { position: absolute; top: 0; left: 0; height: 100%; }
.stage img { max-width: none; min-height: 0; border-radius: 0; pointer-events: none; }
.stage canvas { touch-action: pinch-zoom; }
.open:is(.loading, .checking) canvas { opacity: .5; }

[part=slider] { --grip: linear-gradient(var(--background) 0 0); width: 100%; height: 36px; margin: 0; background: none; appearance: none; cursor: pointer; }
[part=slider]::-webkit-slider-runnable-track { height: 10px; border: 1px solid var(--line); border-radius: 5px; background: #8882; }
[part=slider]::-moz-range-track { height: 8px; border: 1px solid var(--line); border-radius: 5px; background: #8882; }
[part=slider]::-webkit-slider-thumb {
  width: 48px;
  height: 32px;
  margin-top: -12px;
  border: 1px solid transparent;
  border-radius: calc(var(--radius) * .75);
  background: var(--grip) 17px / 2px 12px no-repeat, var(--grip) 22px / 2px 12px no-repeat, var(--grip) 27px / 2px 12px no-repeat var(--accent);
  box-shadow: 0 1px 3px #0005;
  appearance: none;
}
[part=slider]::-moz-range-thumb {
  box-sizing: border-box;
  width: 48px;
  height: 32px;
  border: 1px solid transparent;
  border-radius: calc(var(--radius) * .75);
  background: var(--grip) 17px / 2px 12px no-repeat, var(--grip) 22px / 2px 12px no-repeat, var(--grip) 27px / 2px 12px no-repeat var(--accent);
  box-shadow: 0 1px 3px #0005;
}
@media (forced-colors: active) {
  [part=slider] { --accent: Highlight; --background: HighlightText; --line: CanvasText; forced-color-adjust: none; }
}

[part=step] { display: grid; place-items: center; width: 44px; border-color: var(--line); touch-action: manipulation; }
[part=step]:hover { border-color: var(--accent); color: var(--accent); }
.row > .main { flex: 1; }
`;
