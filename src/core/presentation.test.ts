import { expect, test } from "vitest";
import { testGate, word } from "../../tests/support/gates.ts";
import { hidden, icons, image, work } from "../index.ts";
import { alternativeLabels } from "./presentation.ts";
import { presentationOfIssued } from "./presentation-compat.ts";

const undescribed = (kind) => ({ ...kind, presentation: undefined });
const showing = (show) => ({ ...word(), create: () => ({ state: "", prompt: "?", show }) });

test.each([
  ["work", work(), { view: "work", background: true }],
  ["an imitation of work", undescribed(work()), { view: "work", background: true }],
  ["an imitation of hidden", undescribed(hidden()), { view: "hidden", background: true, inForm: true }],
  ["an imitation of icons", undescribed(icons()), { view: "icons" }],
  ["an imitation of waiting", showing({ waitOnly: true }), { view: "wait", background: true, waits: true }],
  ["icons, spread and turned into a question", { ...icons(), ...word(), image: undefined }, {}],
  ["a kind that names its view", { ...showing({ work: 1 }), presentation: { view: "own" } }, { view: "own" }],
])("%s is shown by the right view", async (_, challenge, expected) => {
  expect(presentationOfIssued(await testGate({ challenge }).gate.issue())).toEqual(expected);
});

test.each([
  ["a stated height", { ...word(), presentation: { height: 321 } }, undefined, 321],
  ["a stated height behind a checkbox", { ...word(), presentation: { height: 321 } }, "checkbox", 56],
  ["hidden", hidden(), undefined, 0],
  ["an imitation of hidden", undescribed(hidden()), undefined, 0],
  ["an imitation of image", undescribed(image()), undefined, 197],
  ["work", work(), undefined, 56],
])("the markup reserves room for %s", async (_, challenge, mode, height) => {
  expect(await testGate({ challenge }).gate.html({ mode })).toContain(`<svg width="1" height="${height}"`);
});

test("a kind's own switch label is used as an alternative, also without scripts", async () => {
  const kinds = [image(), { ...word(), name: "own", switchLabel: async (locale) => `Own in ${locale}` }];
  expect(await alternativeLabels(kinds, kinds[0], "de")).toEqual({ own: "Own in de" });
  expect(alternativeLabels(kinds, kinds[1], "de")).toBeUndefined();
  const markup = await testGate({ challenge: kinds }).gate.html({ render: "server", locale: "de" });
  expect(markup).toContain(">Own in de</label>");
});
