import { isIP, SocketAddress } from "node:net";
import fc from "fast-check";
import { expect, test } from "vitest";
import { networkOf, parseAddress, peerAddress } from "./address.ts";

const canonical = (address) =>
  new SocketAddress({ address, family: `ipv${isIP(address)}` }).address.replace(/^::ffff:(?=.*\.)/, "");

test("a bare address reads as Node reads it", () => {
  const pieces = fc.constantFrom(..."019af::..", "::", "ffff", "255", "256", "00000", "1.2.3.4", "01", "0x7f", "1:2:3");
  const text = fc.oneof(
    fc.ipV4(),
    fc.ipV4Extended(),
    fc.ipV6(),
    fc.array(pieces).map((all) => all.join("")),
  );
  fc.assert(
    fc.property(text, (given) => {
      const address = parseAddress(given)?.toString();
      // Text that Node refuses may be an address with a port.
      const bare = isIP(given) ? given : given.replace(/:\d{1,5}$/, "");
      expect(address && canonical(address)).toBe(isIP(bare) ? canonical(bare) : undefined);
    }),
    { numRuns: 10_000 },
  );
});

test("quotes, brackets, ports and zones change no address", () => {
  const port = fc.constantFrom("", ":443", ":_hidden");
  const written = fc.oneof(
    fc.tuple(fc.ipV4(), port).map(([ip, end]) => [ip, ip + end]),
    fc.tuple(fc.ipV6(), fc.constantFrom("", "%eth0"), port).map(([ip, zone, end]) => [ip, `[${ip}${zone}]${end}`]),
  );
  fc.assert(
    fc.property(written, fc.constantFrom("", '"'), ([ip, text], quote) => {
      expect(canonical(parseAddress(` ${quote}${text}${quote} `).toString())).toBe(canonical(ip));
    }),
  );
});

test("any text gives a short name to count under", () => {
  fc.assert(
    fc.property(
      fc.string({ unit: "binary", maxLength: 200 }),
      (text) => void expect(networkOf(text, 64)).toMatch(/^.{1,45}$/),
    ),
  );
});

test("a client that has hung up is neither trusted nor free of limits", () => {
  expect(peerAddress({ destroyed: true, pending: false })).toBe("unknown");
  expect(peerAddress({ localAddress: "192.0.2.9", pending: false })).toBe("unknown");
  expect(peerAddress({ pending: true })).toBeUndefined();
});
