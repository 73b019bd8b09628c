const WIDTH = 30;

/** A progress bar on standard error: redrawn in place on a terminal, one line per tenth in a log. */
export function progressBar(total: number): { update(done: number): void; end(): void } {
  const { stderr } = process;
  let lastTenth = -1;
  return {
    update(done) {
      const share = Math.min(1, done / total);
      const bar = `[${"#".repeat(Math.floor(share * WIDTH)).padEnd(WIDTH, "-")}] ${done}/${total}`;
      const tenth = Math.floor(share * 10);
      if (stderr.isTTY) stderr.write(`\r${bar}`);
      else if (tenth > lastTenth) stderr.write(`${bar}\n`);
      lastTenth = tenth;
    },
    end() {
      if (stderr.isTTY && lastTenth >= 0) stderr.write("\n");
    },
  };
}
