import { expect, test, vi } from "vitest";
import { SERVER } from "./en.ts";
import { loadLanguage } from "./index.ts";
import { kindStrings } from "./kind-strings.ts";

vi.mock("./translations/fi.ts", () => ({ default: { check: "Tarkista" } }));

test("text that a translation lacks is English", async () => {
  expect((await loadLanguage("fi")).text).toMatchObject({ check: "Tarkista", wrong: SERVER.wrong });
});

test("a kind's translations load only when needed, and fall back to English", async () => {
  const load = vi.fn(async () => ({ default: { de: { yes: "Ja" } } }));
  const textIn = kindStrings({ yes: "Yes", no: "No" }, load);
  expect(await textIn("en-GB")).toEqual({ yes: "Yes", no: "No" });
  expect(load).not.toHaveBeenCalled();
  expect(await textIn("de-AT")).toEqual({ yes: "Ja", no: "No" });
  expect(await textIn("fr")).toEqual({ yes: "Yes", no: "No" });
});
