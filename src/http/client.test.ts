import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { optionChecker } from "../core/options.ts";
import { addressReader } from "./client.ts";

async function addressOf(options, value, ip = "10.0.0.1") {
  const headers = value === undefined ? {} : { [options.proxyHeader ?? "x-forwarded-for"]: value };
  return addressReader(options, optionChecker("test")).addressOf(new Request("http://app.test/", { headers }), ip);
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

test.each([
  ["Forwarded", 'for=203.0.113.7;host="a,for=198.51.100.1;b"', "203.0.113.7"],
  ["Forwarded", 'host="a;for=198.51.100.1";for=203.0.113.7', "203.0.113.7"],
  ["Forwarded", 'for=203.0.113.7;host="a\\",for=198.51.100.1;b=\\\\"', "203.0.113.7"],
  ["Forwarded", 'for=198.51.100.1;host="open, for=203.0.113.7', "203.0.113.7"],
  ["Forwarded", 'for="open, for="[2001:db8::7]:_port"', "2001:db8::7"],
  ["Forwarded", "for=198.51.100.1, for=2001:db8::7;proto=https, ", "2001:db8::7"],
  ["Forwarded", "for=198.51.100.1, for=_hidden", "10.0.0.1"],
  ["Forwarded", "for=198.51.100.1, by=10.0.0.1", "10.0.0.1"],
  ["Forwarded", "for=198.51.100.1;for=203.0.113.7", "10.0.0.1"],
  ["X-Forwarded-For", '"open, 203.0.113.7', "203.0.113.7"],
  ["X-Forwarded-For", "203.0.113.7,,10.0.0.2,", "203.0.113.7"],
  ["X-Forwarded-For", "::ffff:203.0.113.7", "203.0.113.7"],
  ["X-Forwarded-For", "2001:db8:0:0:0:0:0:7:46532", "2001:db8::7"],
  ["CloudFront-Viewer-Address", "2001:db8::7:4653", "2001:db8::7"],
  ["CloudFront-Viewer-Address", "203.0.113.7:46532", "203.0.113.7"],
  ["CF-Connecting-IP", "2001:db8::7:4653", "2001:db8::7:4653"],
])("%s: %s is %s", async (proxyHeader, value, expected) => {
  expect(await addressOf({ trustProxy: "private", proxyHeader }, value)).toBe(expected);
});

test("nothing that the client writes, before our proxy's entry or inside its quoted host, changes the address", async () => {
  const junk = fc.array(fc.constantFrom(...'",;\\= ', "for=", "198.51.100.1")).map((all) => all.join(""));
  await fc.assert(
    fc.asyncProperty(junk, junk, async (before, host) => {
      const value = `${before}, for=203.0.113.7;host="${host.replace(/["\\]/g, "\\$&")}"`;
      expect(await addressOf({ trustProxy: 1, proxyHeader: "Forwarded" }, value)).toBe("203.0.113.7");
    }),
    { numRuns: 2000 },
  );
});

test("at most 16 hops are followed", async () => {
  const hops = Array.from({ length: 20 }, (_, index) => `10.0.1.${20 - index}`);
  expect(await addressOf({ trustProxy: "private" }, hops.join())).toBe("10.0.1.16");
});
