import { afterEach, expect, test, vi } from "vitest";
import { outcome, testGate } from "../../tests/support/gates.ts";
import { CAPTCHAS_NET_TEST_KEYS, captchasNet, passwordFor } from "./captchas-net.ts";

const LETTERS = "abcdefghijklmnopqrstuvwxyz";
const setUp = (options) => testGate({ challenge: captchasNet({ ...CAPTCHAS_NET_TEST_KEYS, ...options }) });
const queryOf = (address) => Object.fromEntries(new URL(address).searchParams);

/** What the service would draw for this address. */
function shown({ image }, secret = "secret") {
  const { random, alphabet = LETTERS, letters = 6 } = queryOf(image);
  return passwordFor(secret, random, alphabet, Number(letters));
}

afterEach(() => vi.unstubAllEnvs());

test.each([
  [LETTERS, 6, "wvphnh"],
  [LETTERS, 4, "ygse"],
  ["abcdefghkmnopqrstuvwxyz", 6, "hroqkr"],
  ["0123456789", 8, "31455762"],
])("the password from %s, %i long, is %s", (alphabet, letters, password) => {
  expect(passwordFor("secret", "RandomZufall", alphabet, letters)).toBe(password);
});

test("the addresses share one fresh random string and leave out defaults", async () => {
  const { gate } = setUp();
  const challenge = await gate.issue();
  expect(challenge).toMatchObject({ prompt: "Type the characters in the picture", expiresIn: 3600 });
  expect(challenge.image).toMatch(/^https:\/\/image\.captchas\.net\/\?client=demo&random=[a-zA-Z\d]{40}$/);
  expect(challenge.audio).toBe(challenge.image.replace("image", "audio"));
  expect((await gate.issue()).image).not.toBe(challenge.image);
  expect(JSON.stringify(challenge)).not.toContain(shown(challenge));
});

test("each parameter goes to the address that takes it", async () => {
  const urls = { imageUrl: "http://127.0.0.1/picture?v=1", audioUrl: "http://127.0.0.1/sound" };
  const looks = { width: 300, height: 90, color: "#ff0000", language: "nl" };
  const { gate } = setUp({ alphabet: "ab&=#", letters: 16, ...looks, ...urls });
  const challenge = await gate.issue({ locale: "de" });
  const shared = { client: "demo", random: expect.any(String), alphabet: "ab&=#", letters: "16" };
  expect(queryOf(challenge.image)).toEqual({ ...shared, v: "1", width: "300", height: "90", color: "ff0000" });
  expect(queryOf(challenge.audio)).toEqual({ ...shared, language: "nl" });
  expect(challenge.audio).toContain(urls.audioUrl);
  expect(await outcome(gate.verify({ token: challenge.token, answer: shown(challenge) }))).toBe("ok");
});

test("the sound follows the visitor's language where the service speaks it", async () => {
  const { gate } = setUp();
  expect(queryOf((await gate.issue({ locale: "de-AT" })).audio).language).toBe("de");
  expect(queryOf((await gate.issue({ locale: "ja" })).audio).language).toBeUndefined();
});

test("a random string allows one attempt, right or wrong, for an hour", async () => {
  const { gate, advance } = setUp();
  const [first, second, third] = [await gate.issue(), await gate.issue(), await gate.issue()];
  const attempt = (challenge, answer = shown(challenge)) => outcome(gate.verify({ token: challenge.token, answer }));
  advance(3599);
  expect([await attempt(first, ` ${shown(first).toUpperCase()} `), await attempt(first)]).toEqual(["ok", "spent"]);
  expect([await attempt(second, "1"), await attempt(second)]).toEqual(["wrong", "spent"]);
  advance(2);
  expect(await attempt(third)).toBe("expired");
});

test("case counts when the alphabet has a letter in both", () => {
  expect(captchasNet({ ...CAPTCHAS_NET_TEST_KEYS, alphabet: "aA" }).judge("aA", "aa", { age: 1 })).toBe(false);
});

test("keys come from the environment, and the demo keys are refused in production", async () => {
  vi.stubEnv("NODE_ENV", "production");
  vi.stubEnv("CAPTCHAS_NET_CLIENT", "shop");
  vi.stubEnv("CAPTCHAS_NET_SECRET", "our own");
  const { gate } = testGate({ challenge: captchasNet() });
  const challenge = await gate.issue();
  expect(queryOf(challenge.image).client).toBe("shop");
  expect(await outcome(gate.verify({ token: challenge.token, answer: shown(challenge, "our own") }))).toBe("ok");
  expect(() => captchasNet({ client: "demo" })).toThrow(/"client".*production/);
  expect(() => captchasNet({ secret: "secret" })).toThrow(/"secret".*production/);
});

test.each([
  ["secret", undefined],
  ["alphabet", "aab"],
  ["alphabet", "äö"],
  ["letters", 17],
  ["width", 0],
  ["color", "reddish"],
  ["language", "es"],
  ["imageUrl", "/picture"],
  ["colour", "000000"],
])("%s: %j is refused by name", (option, value) => {
  expect(() => setUp({ [option]: value })).toThrow(`captchasNet(): "${option}"`);
});
