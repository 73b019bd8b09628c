// How often a guess passes that does not understand the challenge.
import { audio, type Challenge, icons, image, math } from "postern";
import { generateQuestion } from "../src/challenges/question/generate.ts";
import { seededRandom } from "../src/core/random.ts";

const ROUNDS = 200_000;
const FILLER = new Set(
  `a after an and are before comes day does has have how if in is it just letter list many next now number of or the
  these this to was what when which will word you`.split(/\s+/),
);

const random = seededRandom(new Uint8Array(32));
const distinct = new Set<string>();
const strategies = new Map<string, Map<string, number>>();
const byOpening = new Map<string, Map<string, number>>();

function score(table: typeof strategies, strategy: string, variant: string, wins: number): void {
  const variants = table.get(strategy) ?? new Map<string, number>();
  table.set(strategy, variants.set(variant, (variants.get(variant) ?? 0) + wins));
}

for (let round = 0; round < ROUNDS; round++) {
  const { question, answers } = generateQuestion(random);
  distinct.add(question);
  const accepted = answers.map((answer) => answer.toLowerCase());
  const words = question.toLowerCase().match(/[\w-]+/g) ?? [];
  const content = words.filter((word) => !FILLER.has(word));
  const share = (guesses: string[]): number =>
    guesses.filter((guess) => accepted.includes(guess)).length / (guesses.length || 1);

  score(strategies, "The most common answer", accepted[0], 1);
  score(strategies, "A random word from the question", "any", share(words));
  score(strategies, "A random content word", "any", share(content));
  const guesses = new Map([[`answer ${accepted[0]}`, 1]]);
  for (const [name, list] of Object.entries({ word: words, "content word": content })) {
    for (const [at, word] of list.entries()) {
      if (!accepted.includes(word)) continue;
      for (const place of [`${at + 1} from the start`, `${list.length - at} from the end`]) {
        score(strategies, `The nth ${name}`, place, 1);
        guesses.set(`${name} ${place}`, 1);
      }
    }
  }
  for (const guess of guesses.keys()) score(byOpening, words.slice(0, 2).join(" "), guess, 1);
}

const best = (variants: Map<string, number>): [string, number] => [...variants].sort((a, b) => b[1] - a[1])[0];
const percent = (wins: number): string => `${((100 * wins) / ROUNDS).toFixed(1)}%`;

console.log(`\n${ROUNDS} questions, ${distinct.size} distinct`);
for (const [strategy, variants] of strategies) {
  const [variant, wins] = best(variants);
  console.log(`${strategy} (${variant}): ${percent(wins)}`);
}
const tuned = [...byOpening.values()].reduce((sum, variants) => sum + best(variants)[1], 0);
console.log(`The best fixed answer or place for each pair of opening words: ${percent(tuned)}`);

const context = { random, action: "default", locale: "en", theme: "light" } as const;

async function answersOf(challenge: Challenge): Promise<{ answer: string; layout: string }[]> {
  const samples = [];
  for (let round = 0; round < ROUNDS; round++) {
    const { state, show } = await challenge.create(context);
    samples.push({ answer: (await challenge.solve?.(state)) ?? "", layout: String(show?.icons) });
  }
  return samples;
}

function commonest(answers: string[]): string {
  const table: typeof strategies = new Map();
  for (const answer of answers) score(table, "", answer, 1);
  const [answer, wins] = best(table.get("") ?? new Map());
  return `${((100 * wins) / answers.length).toFixed(1)}% (${answer})`;
}

console.log(`\nmath, the most common result: ${commonest((await answersOf(math())).map(({ answer }) => answer))}`);
// The shortest rows are the guesser's best chance, and have one right answer each.
const shortest = (await answersOf(icons())).filter(({ layout }) => layout === "5,5");
console.log(`icons, refreshing until both rows have five: ${commonest(shortest.map(({ answer }) => answer))}`);
for (const kind of [image(), audio()]) {
  const codes = (await answersOf(kind)).map(({ answer }) => answer);
  const possible = new Set(codes.join("")).size ** codes[0].length;
  console.log(`${kind.name}: 1 in ${possible.toLocaleString("en")}`);
}
