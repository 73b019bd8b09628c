import { createSocket } from "node:dgram";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { CRAWLERS } from "../../src/shield/presets.ts";
import { many } from "../server/processes.ts";
import { serveNode, shieldedApp } from "./sites.ts";

const GOOGLE = "Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)";
const TYPES = { 1: "A", 12: "PTR", 28: "AAAA" };

const labels = (name) =>
  Buffer.concat(`${name}.`.split(".").map((label) => Buffer.from([label.length, ...Buffer.from(label)])));
const ENCODE = { A: (ip) => Buffer.from(ip.split(".")), AAAA: (hex) => Buffer.from(hex, "hex"), PTR: labels };

/** A DNS server on loopback. `records` maps "TYPE name" to a value, or to null for silence. */
async function startDns(records) {
  const [socket, asked] = [createSocket("udp4"), []];
  socket.on("message", (query, { port, address }) => {
    const parts = [];
    let at = 12;
    for (; query[at] > 0; at += query[at] + 1) parts.push(query.toString("latin1", at + 1, at + 1 + query[at]));
    const type = query.readUInt16BE(at + 1);
    const key = `${TYPES[type]} ${parts.join(".").toLowerCase()}`;
    asked.push(key);
    if (records[key] === null) return;
    const data = records[key] && ENCODE[TYPES[type]](records[key]);
    const head = [query[0], query[1], 0x81, data ? 0x80 : 0x83, 0, 1, 0, data ? 1 : 0, 0, 0, 0, 0];
    const answer = data ? [0xc0, 12, 0, type, 0, 1, 0, 0, 0, 0, 0, data.length, ...data] : [];
    socket.send(Buffer.from([...head, ...query.subarray(12, at + 5), ...answer]), port, address);
  });
  await once(socket.bind(0, "127.0.0.1"), "listening");
  onTestFinished(() => socket.close());
  return { asked, address: `127.0.0.1:${socket.address().port}` };
}

/** The built-in crawlers, with their lists and their DNS on loopback. */
async function crawledSite(records = {}) {
  const dns = await startDns(records);
  const lists = {
    fetched: [],
    status: 200,
    body: { prefixes: [{ ipv4Prefix: "192.0.2.0/27" }, { ipv6Prefix: "2001:db8:1::/64" }] },
  };
  const { url } = await serveNode((req, res) => {
    lists.fetched.push(req.url);
    res
      .writeHead(lists.status)
      .end(JSON.stringify(req.url === "/googlebot" ? lists.body : { prefixes: [{ ipv4Prefix: "203.0.113.1" }] }));
  });
  const crawlers = CRAWLERS.map((crawler) => ({ ...crawler, list: crawler.list && `${url}/${crawler.name}` }));
  const site = await shieldedApp({ crawlers, dns: dns.address });
  const claim = (ip, agent = GOOGLE) => site.outcome("/article", { "user-agent": agent, "x-forwarded-for": ip });
  return { ...site, dns, lists, claim };
}

test("a crawler gets in from its own published ranges, and nobody else does", async () => {
  const { claim, lists, dns } = await crawledSite();
  expect(await claim("192.0.2.5", "curl/8")).toBe(403);
  expect([lists.fetched, dns.asked]).toEqual([[], []]);
  expect(await many(20, () => claim("192.0.2.5"))).toEqual(Array(20).fill("googlebot"));
  expect(await claim("2001:db8:1::7")).toBe("googlebot");
  expect([lists.fetched, dns.asked]).toEqual([["/googlebot"], []]);
  expect(await claim("192.0.2.99")).toBe(403);
  expect(await claim("192.0.2.5", "Mozilla/5.0 (compatible; bingbot/2.0)")).toBe(403);
  expect(await claim("203.0.113.1", "DuckDuckBot/1.1")).toBe("duckduckbot");
  expect(await claim("207.241.225.1", "Mozilla/5.0 (compatible; archive.org_bot)")).toBe("internet-archive");
});

test("reverse DNS proves an address only if the name is in the domain and leads back", async () => {
  const pointer = (last) => `PTR ${last}.100.51.198.in-addr.arpa`;
  const v6 = "20010db8000200000000000000000001";
  const { claim } = await crawledSite({
    [pointer(1)]: "crawl-1.GoogleBot.com",
    "A crawl-1.googlebot.com": "198.51.100.1",
    [pointer(2)]: "crawl-1.googlebot.com",
    [pointer(3)]: "crawl.notgooglebot.com",
    "A crawl.notgooglebot.com": "198.51.100.3",
    [pointer(4)]: "googlebot.com.evil.test",
    "A googlebot.com.evil.test": "198.51.100.4",
    [pointer(5)]: "5.bc.googleusercontent.com",
    "A 5.bc.googleusercontent.com": "198.51.100.5",
    [pointer(6)]: null,
    [`PTR ${[...v6].reverse().join(".")}.ip6.arpa`]: "six.yandex.com",
    "AAAA six.yandex.com": v6,
  });
  const outcomes = await Promise.all([1, 2, 3, 4, 5, 6, 7].map((last) => claim(`198.51.100.${last}`)));
  expect(outcomes).toEqual(["googlebot", 403, 403, 403, 403, 403, 403]);
  expect(await claim("2001:db8:2::1", "Mozilla/5.0 (compatible; YandexBot/3.0; +http://yandex.com/bots)")).toBe(
    "yandex",
  );
});

test("a failed look-up is remembered for five minutes", async () => {
  const { claim, dns, clock } = await crawledSite();
  await many(30, () => claim("198.51.100.7"));
  expect(dns.asked).toHaveLength(1);
  clock.now += 300_000;
  await claim("198.51.100.7");
  expect(dns.asked).toHaveLength(2);
});

test("a list that cannot be read challenges its crawler, is tried again, and never replaces a good one", async () => {
  const { claim, lists, clock, errors } = await crawledSite();
  lists.status = 500;
  expect([await claim("192.0.2.5"), await claim("192.0.2.5"), lists.fetched.length]).toEqual([403, 403, 1]);
  lists.status = 200;
  clock.now += 300_000;
  expect(await claim("192.0.2.5")).toBe("googlebot");
  lists.body = { prefixes: ["loopback", { ipv4Prefix: "private" }] };
  clock.now += 86_400_000;
  await claim("192.0.2.5");
  await expect
    .poll(() => errors)
    .toEqual(
      ["the status is 500", "it names no range"].map((why) => `The ranges of googlebot could not be read: ${why}`),
    );
  expect([await claim("192.0.2.5"), await claim("10.0.0.1")]).toEqual(["googlebot", 403]);
});
