import type { Random } from "../../core/random.ts";
import { spell } from "./numbers.ts";
import type { Question } from "./types.ts";
import { type Group, words } from "./words.ts";

type Family = (random: Random) => [question: string, answer: string | number];

const NOUNS: readonly Group[] = ["animal", "fruit", "body", "clothing", "vehicle", "thing"];
const KINDS: readonly [group: Group, one: string, many: string][] = [
  ["colour", "a colour", "colours"],
  ["animal", "an animal", "animals"],
  ["fruit", "a fruit", "fruits"],
  ["body", "a part of the body", "parts of the body"],
  ["clothing", "something to wear", "things to wear"],
  ["vehicle", "a vehicle", "vehicles"],
];

const some = <T>(random: Random, items: readonly T[], count: number): T[] => random.shuffle(items).slice(0, count);
const written = (random: Random, value: number): string => (random.int(0, 2) ? spell(value) : String(value));
const listed = (items: readonly string[], last: string): string =>
  `${items.slice(0, -1).join(", ")} ${last} ${items.at(-1)}`;

/** Six words, of which `members` are the only ones from `group`. */
function among(random: Random, group: Group, members: readonly string[]): string[] {
  // A horse or a camel can pass for a vehicle.
  const others = NOUNS.filter((other) => other !== group && !(group === "vehicle" && other === "animal"));
  return random.shuffle([...members, ...some(random, words(...others), 6 - members.length)]);
}

const FAMILIES: readonly Family[] = [
  function sum(random) {
    const [left, right] = [random.int(5, 60), random.int(1, 9)];
    return [`What is ${written(random, left)} plus ${written(random, right)}?`, left + right];
  },
  function difference(random) {
    const [result, right] = [random.int(0, 50), random.int(1, 9)];
    return [`What is ${written(random, result + right)} minus ${written(random, right)}?`, result];
  },
  function story(random) {
    const [name, toys] = [random.pick(words("name")), random.pick(words("toy"))];
    const [had, change, gains] = [random.int(12, 40), random.int(2, 6), random.int(0, 1)];
    const event = gains ? `gets ${spell(change)} more` : `gives ${spell(change)} away`;
    return [
      `${name} has ${spell(had)} ${toys} and ${event}. How many ${toys} does ${name} have now?`,
      gains ? had + change : had - change,
    ];
  },
  function adjacentNumber(random) {
    const [value, step] = [random.int(11, 98), random.pick([-1, 1])];
    const side = step > 0 ? "after" : "before";
    return [`When you count up, what number comes just ${side} ${written(random, value)}?`, value + step];
  },
  function sequence(random) {
    const step = random.pick([1, 2, 10, -1]);
    const start = random.int(10, step === 10 ? 59 : 90);
    return [`What number comes next: ${[0, 1, 2, 3].map((at) => start + at * step).join(", ")}?`, start + 4 * step];
  },
  function placeValue(random) {
    const [tens, ones] = [random.int(2, 9), random.int(2, 9)];
    return [`What number is made of ${spell(tens)} tens and ${spell(ones)} ones?`, tens * 10 + ones];
  },
  function extreme(random) {
    const range = Array.from({ length: 90 }, (_, at) => at + 10);
    const [values, largest] = [some(random, range, 5), random.int(0, 1)];
    const shown = values.map(random.int(0, 1) ? spell : String);
    return [
      `Which number is the ${largest ? "largest" : "smallest"}: ${listed(shown, "or")}?`,
      largest ? Math.max(...values) : Math.min(...values),
    ];
  },
  function member(random) {
    const [group, one] = random.pick(KINDS);
    const answer = random.pick(words(group));
    return [`Which of these is ${one}: ${listed(among(random, group, [answer]), "or")}?`, answer];
  },
  function count(random) {
    const [group, , many] = random.pick(KINDS);
    const members = some(random, words(group), random.int(1, 5));
    return [`How many of these are ${many}: ${listed(among(random, group, members), "and")}?`, members.length];
  },
  function position(random) {
    const [list, at] = [some(random, words(...NOUNS), 6), random.int(0, 5)];
    return [`What is the ${words("ordinal")[at]} word in this list: ${list.join(", ")}?`, list[at]];
  },
  function adjacentWord(random) {
    const [list, at] = [some(random, words(...NOUNS), 6), random.int(0, 4)];
    const [side, given, answer] = random.int(0, 1) ? ["after", at, at + 1] : ["before", at + 1, at];
    return [`Which word comes just ${side} "${list[given]}" in this list: ${list.join(", ")}?`, list[answer]];
  },
  function colourOf(random) {
    const [things, colours] = [some(random, words("paintable"), 4), some(random, words("colour"), 4)];
    const facts = things.map((thing, at) => `${thing} is ${colours[at]}`);
    const at = random.int(0, 3);
    return [
      `The ${facts.slice(0, 3).join(", the ")} and the ${facts[3]}. What colour is the ${things[at]}?`,
      colours[at],
    ];
  },
  function weekday(random) {
    const [days, today] = [words("weekday"), random.int(0, 6)];
    const [ask, step] = random.pick([
      ["will it be tomorrow", 1],
      ["was it yesterday", -1],
      ["will it be the day after tomorrow", 2],
      ["was it the day before yesterday", -2],
    ] as const);
    return [`If today is ${days[today]}, what day ${ask}?`, days[(today + step + 7) % 7]];
  },
  function month(random) {
    const [months, at, step] = [words("month"), random.int(0, 11), random.pick([-1, 1])];
    return [`Which month comes just ${step > 0 ? "after" : "before"} ${months[at]}?`, months[(at + step + 12) % 12]];
  },
  function letter(random) {
    const word = random.pick(words(...NOUNS));
    const at = random.int(0, Math.min(word.length - 1, 3));
    return [`What is the ${words("ordinal")[at]} letter of the word "${word}"?`, word[at]];
  },
];

const accepted = (answer: string | number): string[] =>
  typeof answer === "number" ? [String(answer), spell(answer)] : [answer];

/** An English question for a child of about seven. A number is accepted in digits and in words. */
export function generateQuestion(random: Random): Question {
  const draw = (): ReturnType<Family> => random.pick(FAMILIES)(random);
  let [question, answer] = draw();
  // Half of the questions that hold their own answer are drawn again, which makes copying a word a poorer guess.
  if (accepted(answer).some((form) => question.split(/[^\w-]+/).includes(form)) && random.int(0, 1)) {
    [question, answer] = draw();
  }
  return { question, answers: accepted(answer) };
}
