import { expect, test } from "vitest";
import { createKeyboard } from "./keyboard.ts";

async function readAll(keyboard) {
  const codes = [];
  while (keyboard.kbhit()) codes.push(await keyboard.getch());
  return codes;
}

test.each([
  [{ key: "A" }, [65]],
  [{ key: "é" }, [233]],
  [{ key: "Enter" }, [13]],
  [{ key: "Escape" }, [27]],
  [{ key: "ArrowUp" }, [0, 72]],
  [{ key: "F1" }, [0, 59]],
  [{ key: "F10" }, [0, 68]],
  [{ key: "c", ctrlKey: true }, [3]],
  [{ key: "@", ctrlKey: true, altKey: true }, [64]],
  [{ key: "Shift" }, []],
  [{ key: "r", metaKey: true }, []],
  [{ key: "ArrowLeft", altKey: true }, []],
])("%j gives the codes %j", async (press, codes) => {
  const keyboard = createKeyboard(new AbortController().signal);
  keyboard.report(press);
  expect(await readAll(keyboard)).toEqual(codes);
});

test("waiting calls get codes in order, and the rest are rejected at the end", async () => {
  const controller = new AbortController();
  const keyboard = createKeyboard(controller.signal);
  const calls = [keyboard.getch(), keyboard.getch(), keyboard.getch()];
  keyboard.report({ key: "Home" });
  controller.abort();
  const results = await Promise.allSettled([...calls, keyboard.getch()]);
  expect(results.map(({ value, reason }) => value ?? reason.name)).toEqual([0, 71, "AbortError", "AbortError"]);
});

test("a full buffer drops whole keys", async () => {
  const keyboard = createKeyboard(new AbortController().signal);
  for (const key of ["a", ...new Array(1000).fill("End")]) keyboard.report({ key });
  expect(await readAll(keyboard)).toEqual([97, ...new Array(128).fill([0, 79]).flat()]);
});
