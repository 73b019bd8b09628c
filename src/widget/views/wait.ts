import type { View } from "../view.ts";

/** Shows nothing but the progress of the server's wait. */
export const waitView: View = ({ challenge, signal, progress, submit }) => {
  const start = Date.now();
  const ticker = setInterval(() => {
    const done = (Date.now() - start) / 1000 / (challenge.wait ?? 0);
    progress(Math.min(1, done));
    if (done < 1) return;
    clearInterval(ticker);
    submit("waited");
  }, 200);
  signal.addEventListener("abort", () => clearInterval(ticker));
  return undefined;
};
