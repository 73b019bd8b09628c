import { expect, test } from "vitest";
import { seededRandom } from "../../core/random.ts";
import { generateQuestion } from "./generate.ts";

// These tables are the checker's own. They include the doubtful members, so that a list with one of them fails.
const KINDS = {
  colour: "black blue brown cherry gold green grey lemon lime olive orange peach pink plum purple red white yellow",
  animal: `bat calf camel cat chicken cow dog dolphin donkey elephant fox frog giraffe goat gorilla horse kangaroo kiwi
    lion monkey panda pig rabbit sheep squirrel tiger wolf zebra`,
  fruit: "apple banana blueberry grape kiwi mango melon orange peach pear pineapple strawberry tomato watermelon",
  body: "ankle calf chest chin ear elbow finger knee nail neck nose palm shoulder thumb toe wrist",
  wear: "coat dress glove hat jacket ring scarf shirt shoe skirt sock sweater watch",
  vehicle: "bicycle boat bus camel car donkey helicopter horse taxi tractor train tram truck van",
};
const UNITS = "zero one two three four five six seven eight nine ten eleven twelve".split(" ");
const STEMS = { twen: 2, thir: 3, for: 4, four: 4, fif: 5, six: 6, seven: 7, eigh: 8, nine: 9 };
const PLACES = { first: 0, second: 1, third: 2, fourth: 3, fifth: 4, sixth: 5 };

function number(text) {
  if (/^\d+$/.test(text)) return Number(text);
  if (UNITS.includes(text)) return UNITS.indexOf(text);
  const [, stem, ending, unit = "zero"] = /^(\w+)(teen|ty)(?:-(\w+))?$/.exec(text);
  return ending === "teen" ? 10 + STEMS[stem] : 10 * STEMS[stem] + number(unit);
}

function list(text) {
  const items = text.split(/, | or | and /);
  expect(new Set(items).size).toBe(items.length);
  return items;
}

function only(items) {
  expect(items).toHaveLength(1);
  return items[0];
}

function members(kind, text) {
  const known = KINDS[only(Object.keys(KINDS).filter((key) => kind.includes(key)))].split(/\s+/);
  return list(text).filter((item) => known.includes(item));
}

const calendar = (format, date) => {
  const names = new Intl.DateTimeFormat("en", format);
  return (name, step) => {
    let at = 0;
    while (at < 12 && names.format(date(at)) !== name) at++;
    return at < 12 ? names.format(date(at + step)) : undefined;
  };
};
const day = calendar({ weekday: "long" }, (at) => new Date(2030, 0, 10 + at));
const month = calendar({ month: "long" }, (at) => new Date(2030, at, 10));
const side = (word) => (word === "after" ? 1 : -1);

const CHECKERS = [
  [/^What is (\S+) plus (\S+)\?$/, (a, b) => number(a) + number(b)],
  [/^What is (\S+) minus (\S+)\?$/, (a, b) => number(a) - number(b)],
  [
    /^(\w+) has (\S+) (\w+) and (?:gets (\S+) more|gives (\S+) away)\. How many \3 does \1 have now\?$/,
    (_name, had, _toys, more = "0", fewer = "0") => number(had) + number(more) - number(fewer),
  ],
  [/^When you count up, what number comes just (after|before) (\S+)\?$/, (way, a) => number(a) + side(way)],
  [
    /^What number comes next: (\d+), (\d+), (\d+), (\d+)\?$/,
    (a, b, c, d) => Number(d) + only([...new Set([b - a, c - b, d - c])]),
  ],
  [/^What number is made of (\w+) tens and (\w+) ones\?$/, (a, b) => Number(`${number(a)}${number(b)}`)],
  [
    /^Which number is the (largest|smallest): (.+)\?$/,
    (end, text) => Math[end === "largest" ? "max" : "min"](...list(text).map(number)),
  ],
  [/^Which of these is (.+): (.+)\?$/, (kind, text) => only(members(kind, text))],
  [/^How many of these are (.+): (.+)\?$/, (kind, text) => members(kind, text).length],
  [/^What is the (\w+) word in this list: (.+)\?$/, (place, text) => list(text)[PLACES[place]]],
  [
    /^Which word comes just (after|before) "(\w+)" in this list: (.+)\?$/,
    (way, word, text) => list(text)[list(text).indexOf(word) + side(way)],
  ],
  [
    /^(The .+)\. What colour is the (\w+)\?$/,
    (facts, thing) => only(list(facts).filter((fact) => fact.includes(` ${thing} is `))).split(" ")[3],
  ],
  [
    /^If today is (\w+), what day (?:will it be|was it) (the day after |the day before )?(tomorrow|yesterday)\?$/,
    (today, far, when) => day(today, (when === "tomorrow" ? 1 : -1) * (far ? 2 : 1)),
  ],
  [/^Which month comes just (after|before) (\w+)\?$/, (way, name) => month(name, side(way))],
  [/^What is the (\w+) letter of the word "(\w+)"\?$/, (place, word) => word[PLACES[place]]],
];

test("an independent reading of 10,000 questions agrees with their answers", () => {
  const random = seededRandom(new Uint8Array(32));
  const seen = new Set();
  for (let round = 0; round < 10_000; round++) {
    const { question, answers } = generateQuestion(random);
    const [pattern, solve] = only(CHECKERS.filter(([pattern]) => pattern.test(question)));
    const expected = solve(...pattern.exec(question).slice(1));
    seen.add(pattern);
    if (typeof expected !== "number") expect(answers, question).toEqual([expect.stringMatching(`^${expected}$`)]);
    else {
      expect(answers.map(number), question).toEqual([expected, expected]);
      expect(answers.join(), question).toMatch(/^\d+,[a-z-]+$/);
    }
  }
  expect(seen.size).toBe(15);
}, 60_000);

test("there are at least 100,000 distinct questions", () => {
  const random = seededRandom(new Uint8Array(32).fill(1));
  const seen = new Set();
  for (let round = 0; round < 400_000 && seen.size < 100_000; round++) seen.add(generateQuestion(random).question);
  expect(seen.size).toBe(100_000);
}, 60_000);
