import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { optionChecker } from "../core/options.ts";
import { addressReader } from "./client.ts";

async function addressOf(options, value, ip = "10.0.0.1") {
  const headers = value === undefined ? {} : { [options.proxyHeader ?? "x-forwarded-for"]: value };
  return addressReader(options, optionChecker("test"))(new Request("http://app.test/", { headers }), ip);
}

test.each([
  [undefined, "10.0.0.1"],
  ["203.0.113.5", "203.0.113.5"],
  ["198.51.100.1, 203.0.113.5, 10.0.0.2", "203.0.113.5"],
  ["203.0.113.5:4711", "203.0.113.5"],
  ["[2001:db8::1]:443", "2001:db8::1"],
  ["192.168.1.4", "192.168.1.4"],
  ["203.0.113.5, unknown", "10.0.0.1"],
])("behind a trusted proxy, %s is %s", async (header, expected) => {
  expect(await addressOf({ trustProxy: "private" }, header)).toBe(expected);
});

test("a forwarded header from anyone else is ignored", async () => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  expect(await addressOf({}, "203.0.113.5")).toBe("10.0.0.1");
  expect(await addressOf({ trustProxy: ["10.0.0.9", "loopback"] }, "203.0.113.5")).toBe("10.0.0.1");
});

test("proxies can be counted, and can use another header", async () => {
  expect(await addressOf({ trustProxy: 2 }, "192.0.2.1, 192.0.2.2, 192.0.2.3")).toBe("192.0.2.2");
  const options = { trustProxy: "loopback", proxyHeader: "Forwarded" };
  expect(await addressOf(options, 'proto=https;For="[2001:db8::7]:80"', "::ffff:127.0.0.1")).toBe("2001:db8::7");
});

test("any header gives some address", async () => {
  const header = fc.string({ unit: fc.constantFrom(...'0123456789af.:,[]%" /'), maxLength: 60 });
  await fc.assert(
    fc.asyncProperty(
      header,
      async (value) => void expect(await addressOf({ trustProxy: 3 }, value)).toMatch(/^[\da-f.:]+$/),
    ),
  );
});
