import { expect, test } from "vitest";
import { openSite } from "./client.ts";
import { postWithoutToken } from "./contact-form.ts";

const SPELLINGS = [
  ...["/submit", "/SUBMIT", "/submit/", "/submit//", "//submit", "/%73ubmit", "/%2573ubmit", "/submit%2F", "/submit;a"],
  ...["/submit%3Fa", "/submit%23a", "/submit#a", "/submit%20", "/./submit", "/open/../submit", "/open/%2e%2e/submit"],
  ...["/open\\..\\submit", "/open%2F..%2Fsubmit", "/submit?/open", "http://localhost/submit"],
];

const POLICIES = [{ only: { paths: ["/submit"] } }, { except: { paths: ["/open", "/open/*"] } }];

/**
 * Asks a real router which spellings run the handler of /submit, and checks that the global policy refuses each of
 * them. `known` are some that must be among them, so that the test cannot pass by reaching nothing.
 */
export function spellingTests(title, subject, known) {
  const routes = { "/submit": [] };
  test.each(POLICIES)(`${title}: %j guards whatever the router takes for /submit`, async (options) => {
    const open = await openSite(subject, { routes });
    const reaching = [];
    for (const path of new Set([...SPELLINGS, ...known])) {
      if ((await postWithoutToken(open.url, path)).text.includes('"ran":true')) reaching.push(path);
    }
    expect(reaching).toEqual(expect.arrayContaining(known));

    const guarded = await openSite(subject, { options, routes });
    for (const path of reaching) {
      const { status, text } = await postWithoutToken(guarded.url, path);
      expect([status, JSON.parse(text).reason], path).toEqual([403, "missing"]);
    }
  });
}
