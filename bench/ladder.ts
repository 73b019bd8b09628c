// What the default auto() lets a flood have, and what it asks of visitors meanwhile. Add "week" for the patient flood.
import { asker, flood, STRATEGIES, type Visit, visitors } from "./ladder/actors.ts";
import { HOUR, Site, spreadAddress } from "./ladder/site.ts";

const DAY = 24 * HOUR;
const FLOOD_HOURS = 3;
const LIGHTEST = 17;

const count = (number: number): string => Math.round(number).toLocaleString("en");
const spread = (length: number): string[] => Array.from({ length }, (_, index) => spreadAddress(30, index));
const lightest = (visits: Visit[]): string =>
  `${((100 * visits.filter(({ asked }) => asked.every((each) => each === LIGHTEST)).length) / visits.length).toFixed(1)}% on the lightest rung`;

/** The most passes in any 60 minutes. */
function busiestHour(passes: number[]): number {
  let [first, most] = [0, 0];
  for (const [index, time] of passes.entries()) {
    while (passes[first] <= time - HOUR) first++;
    most = Math.max(most, index - first + 1);
  }
  return most;
}

function describeStrangers(visits: Visit[]): string {
  const puzzles = visits.filter(({ asked }) => asked.some((each) => typeof each === "string" && each !== "argon2id"));
  const dearest = Math.max(...visits.map(({ coreSeconds }) => coreSeconds));
  return `${visits.length} got in, ${puzzles.length} saw a puzzle, at most ${dearest.toFixed(2)} core-seconds`;
}

async function floods(): Promise<void> {
  const packed = Array.from({ length: 300 }, (_, index) => `30.0.${index >> 8}.${index & 255}`);
  const fleets = { "300 addresses": spread(300), "10,000 addresses": spread(10_000), "300 in two /24s": packed };
  for (const [fleet, addresses] of Object.entries(fleets)) {
    for (const strategy of STRATEGIES) {
      const site = new Site();
      await site.run(DAY, visitors(site, 60, []));
      const [passes, strangers]: [number[], Visit[]] = [[], []];
      await site.run(FLOOD_HOURS * HOUR, visitors(site, 60, strangers), flood(site, addresses, strategy, passes));
      console.log(`Flood, ${fleet}, ${strategy.name}: ${count(busiestHour(passes))} in its best hour`);
      console.log(`  Strangers: ${describeStrangers(strangers)}; ${lightest(strangers)}`);
    }
  }
}

async function quietDay(): Promise<void> {
  const site = new Site();
  const [others, office]: Visit[][] = [[], []];
  await site.run(8 * HOUR, visitors(site, 60, others), visitors(site, 200, office, "192.0.2.1"));
  const mean = office.reduce((sum, { hashes }) => sum + hashes, 0) / office.length / 1e6;
  const hard = office.filter(({ asked }) => asked.includes("argon2id")).length;
  console.log(`A quiet day: ${lightest(others)}`);
  console.log(`An office, 200 forms an hour: ${mean.toFixed(1)} million hashes each; memory-hard work ${hard} times`);
}

async function steadySite(startHour: number): Promise<void> {
  const site = new Site(startHour);
  const visits: Visit[] = [];
  const traffic = visitors(site, 10_000, visits);
  const nextHour = async (): Promise<string> => {
    visits.length = 0;
    await site.run(HOUR, traffic);
    return lightest(visits);
  };
  await site.run(DAY, traffic);
  console.log(`10,000 an hour from ${startHour}:00 UTC, after a day: ${await nextHour()}`);
  site.restart();
  console.log(`  In the hour after a restart of its memory store: ${await nextHour()}`);
}

async function onlyAsking(): Promise<void> {
  const site = new Site();
  const visits: Visit[] = [];
  await site.run(HOUR, visitors(site, 60, visits), asker(site, spread(10_000), 50));
  console.log(`Beside a flood that asks 180,000 times an hour and never answers: ${lightest(visits)}`);
}

async function patientFlood(): Promise<void> {
  const site = new Site();
  const passes: number[] = [];
  const actors = [visitors(site, 60, []), flood(site, spread(10_000), STRATEGIES[2], passes)];
  for (let halfDay = 1; halfDay <= 14; halfDay++) {
    passes.length = 0;
    await site.run(DAY / 2, ...actors);
    console.log(`A patient flood, up to hour ${halfDay * 12}: ${count(passes.length / 12)} an hour`);
  }
}

if (process.argv.includes("week")) await patientFlood();
else {
  await floods();
  await quietDay();
  for (const startHour of [0, 7]) await steadySite(startHour);
  await onlyAsking();
}
