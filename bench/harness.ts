/** One implementation of the work that a suite measures. */
export interface Contender {
  name: string;
  /** Does the work once. */
  run(): unknown;
  /** Makes the input for the next `count` runs. It is not timed. */
  prepare?(count: number): Promise<void>;
  /** The size of what `run` gives, as it would be sent. */
  bytes?(): number | Promise<number>;
}

/** A piece of work and those who do it. Ours comes first: the ratios compare it with each of the others. */
export interface Suite {
  title: string;
  contenders: readonly Contender[];
}

export const SECRET = "a secret for benchmarks and nothing else";

const BATCH = 50;
const ROUNDS = 9;
const ROUND_MS = 250;
const WARM_UP_MS = 1000;
const SIZE_SAMPLES = 101;

async function rate({ run, prepare }: Contender, duration: number): Promise<number> {
  let count = 0;
  let elapsed = 0;
  while (elapsed < duration) {
    await prepare?.(BATCH);
    const start = performance.now();
    for (let i = 0; i < BATCH; i++, count++) {
      const result = run();
      // Synchronous contenders should not pay for an await that their users would not write.
      if (result instanceof Promise) await result;
    }
    elapsed += performance.now() - start;
  }
  return (count * 1000) / elapsed;
}

export const perSecond = (rate: number): string => `${Math.round(rate).toLocaleString("en")}/s`;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

async function size({ bytes }: Contender): Promise<string> {
  if (!bytes) return "";
  const sizes = await Promise.all(Array.from({ length: SIZE_SAMPLES }, () => bytes()));
  return `${(median(sizes) / 1000).toFixed(1)} kB`;
}

/** Runs the contenders in short turns, so that a busy or throttled machine slows all alike, and prints the medians. */
export async function runSuite({ title, contenders }: Suite): Promise<void> {
  for (const contender of contenders) await rate(contender, WARM_UP_MS);
  const rates: number[][] = contenders.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const index = (round + turn) % contenders.length;
      rates[index].push(await rate(contenders[index], ROUND_MS));
    }
  }

  console.log(`\n${title}`);
  for (const [index, contender] of contenders.entries()) {
    const speed = perSecond(median(rates[index]));
    const ratio = median(rates[0].map((ours, round) => ours / rates[index][round]));
    const comparison = index === 0 ? "" : `  ${contenders[0].name} runs at ${ratio.toFixed(2)}×`;
    console.log(
      `  ${contender.name.padEnd(16)}${speed.padStart(12)}${(await size(contender)).padStart(10)}${comparison}`,
    );
  }
}
