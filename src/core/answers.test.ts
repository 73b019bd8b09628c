import fc from "fast-check";
import { expect, test } from "vitest";
import { normalizeAnswer, sameAnswer } from "./answers.ts";

test.each([
  ["1234", "１２３４"],
  ["45", "۴۵"],
  ["45", "٤٥"],
  ["Überweg", "u\u0308BERWEG"],
  ["Москва", "мОСКВА"],
  ["Straße", "STRASSE"],
  ["straße", "STRAẞE"],
  ["οδός", "ΟΔΌΣ"],
  ["İzmir", "izmir"],
  ["Diyarbakır", "DİYARBAKIR"],
  ["New York", " new\u00a0 york\n"],
  ["ab3", "\u200fa b 3\u200b"],
  [0, "0"],
])("%s matches %s", (expected, typed) => expect(sameAnswer(expected, typed)).toBe(true));

test.each([
  [0, ""],
  [0, " "],
  ["", ""],
  [" ", "\u200b"],
  ["7", "07"],
  ["Überweg", "Uberweg"],
])("%j does not match %j", (expected, typed) => expect(sameAnswer(expected, typed)).toBe(false));

test("case counts when asked", () => {
  expect(sameAnswer("aB", "ab", { caseSensitive: true })).toBe(false);
  expect(sameAnswer("aB", "ａB", { caseSensitive: true })).toBe(true);
});

test("the decimal digits of every numbering system become ASCII", () => {
  const written = Intl.supportedValuesOf("numberingSystem")
    .map((numberingSystem) => new Intl.NumberFormat("en", { numberingSystem, useGrouping: false }).format(1234567890))
    .filter((text) => /^\p{Nd}+$/u.test(text));
  expect(written.length).toBeGreaterThan(50);
  expect(new Set(written.map((text) => normalizeAnswer(text)))).toEqual(new Set(["1234567890"]));
});

test("any text matches itself in either case and either composition", () => {
  fc.assert(
    fc.property(fc.string({ unit: "grapheme", minLength: 1 }), (text) => {
      for (const form of [text.toUpperCase(), text.toLowerCase(), text.normalize("NFD")]) {
        expect(normalizeAnswer(form)).toBe(normalizeAnswer(text));
      }
    }),
  );
});
