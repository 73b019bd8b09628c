import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { testGate } from "../../tests/support/gates.ts";
import { audio, icons, image, math } from "../index.ts";
import { LANGUAGE_TAGS, loadLanguage } from "./index.ts";

const placeholders = (text) => Object.entries(text).map(([key, value]) => [key, value.match(/\{\d\}/g)?.sort()]);

test("every translation is loadable and keeps its placeholders", async () => {
  const files = readdirSync(new URL("translations", import.meta.url)).map((file) => file.replace(".ts", ""));
  expect(files.length).toBeGreaterThanOrEqual(30);
  expect(LANGUAGE_TAGS.toSorted()).toEqual(["en", ...files].sort());
  const english = (await loadLanguage("en")).text;
  for (const tag of files) {
    const { text } = await loadLanguage(tag);
    expect(Object.fromEntries(placeholders(text))).toEqual(Object.fromEntries(placeholders(english)));
    expect(text.missing).not.toBe(english.missing);
  }
});

test.each([
  ["de-AT", "de", "ltr"],
  ["PT_br", "pt", "ltr"],
  ["zh-TW", "zh-hant", "ltr"],
  ["zh-Hans-CN", "zh", "ltr"],
  ["no", "nb", "ltr"],
  ["ar-EG", "ar", "rtl"],
  ["tlh", "en", "ltr"],
  ["../x", "en", "ltr"],
])("%s is served by %s", async (locale, tag, dir) => expect(await loadLanguage(locale)).toMatchObject({ tag, dir }));

test.each([
  [image, "imagePrompt"],
  [math, "mathPrompt"],
  [audio, "audioPrompt"],
  [icons, "iconsPrompt"],
])("%o asks and refuses in the visitor's language", async (kind, key) => {
  const { gate } = testGate({ challenge: kind() });
  const { text } = await loadLanguage("de");
  expect((await gate.issue({ locale: "de" })).prompt).toBe(text[key]);
  expect((await gate.verify({ locale: "de" })).message).toBe(text.missing);
});
