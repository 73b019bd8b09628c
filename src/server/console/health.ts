import { createGate, work } from "../../index.ts";
import { answerFor } from "../../testing/answer-for.ts";
import { probeStore } from "../health.ts";
import type { Services } from "../services.ts";
import { hashSecret } from "../sites/site.ts";

const DEADLINE = 2000;

/** The result of one check, in words for the operator. */
export interface KeyTestResult {
  level: "good" | "warn" | "bad";
  text: string;
}

export const STORE_ADVICE =
  "The token store does not answer, so no pass can be verified. Check that it is running, and that its address and password in the server's configuration are right. Service returns by itself.";
export const DATABASE_ADVICE =
  "Check that the database is running, that its disk is not full, and that its address and password in the server's configuration are right. The server's log has the details.";

/** Rejects if `task` takes longer than somebody waits for a page. */
export function withDeadline<T>(task: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`No answer within ${DEADLINE} ms`)), DEADLINE);
    task.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Whether the store and the database answer in time. */
export async function reachability({ sql, store }: Services): Promise<{ store: boolean; database: boolean }> {
  const probes = [probeStore(store), sql.query("SELECT 1")];
  const [first, second] = await Promise.allSettled(probes.map(withDeadline<unknown>));
  return { store: first.status === "fulfilled", database: second.status === "fulfilled" };
}

/** On a gate of its own, with the server's secret and store, so that no site's counts move. */
async function testPassAndReplay({ gateOptions }: Services): Promise<KeyTestResult> {
  const challenge = work({ puzzles: 1, bits: 8 });
  const gate = createGate({ ...gateOptions, prefix: "console-test", challenge, onEvent: undefined });
  const issued = await gate.issue();
  const solved = await gate.solve({ token: issued.token, answer: await answerFor(gate, issued) });
  const verdict = solved.ok ? await gate.verify({ token: solved.pass }) : solved;
  if (!verdict.ok && verdict.reason === "unavailable") return bad(STORE_ADVICE);
  if (!verdict.ok) return bad(`A solved challenge was refused as “${verdict.reason}”. Look at the server's log.`);
  if (solved.ok && (await gate.verify({ token: solved.pass })).ok) return bad("The store let a pass through twice.");
  return { level: "good", text: "A challenge was solved, its pass verified, and a replay of it refused." };
}

const bad = (text: string): KeyTestResult => ({ level: "bad", text });

/** Checks a pasted pair of keys on behalf of the site with the key `expected`. */
export async function testKeys(
  services: Services,
  expected: string,
  key: string,
  secret: string,
): Promise<KeyTestResult[]> {
  const { sites } = services;
  await sites.refresh();
  const [named, owner] = [await sites.byKey(key.trim()), await sites.bySecret(secret.trim())];
  if (!named && (await sites.bySecret(key.trim()))) {
    return [bad("The site key field holds a secret. Are the two swapped? If a page has shown it, rotate it.")];
  }
  if (!named) return [bad("No site on this server has that site key. Copy it again: it begins with pk_.")];
  if (await sites.byKey(secret.trim())) return [bad("The secret field holds a site key. A secret begins with sk_.")];
  if (!owner) return [bad("No site has that secret. It is mistyped, or was rotated. If it is lost, rotate it.")];
  const { site } = named;
  if (owner.site.key !== site.key) return [bad(`That secret belongs to “${owner.site.name}”, not “${site.name}”.`)];

  const warnings = [
    site.key !== expected && "These are the keys of another site than this one.",
    (key !== key.trim() || secret !== secret.trim()) && "There is white space around a key. Leave it out.",
    hashSecret(secret.trim()) !== site.secretHash && "This is the previous secret. It stops when the overlap ends.",
    site.settings.mode !== "on" && "The site is not on, so it lets everybody in.",
  ];
  return [
    { level: "good", text: `The site key and the secret both belong to “${site.name}”.` },
    await withDeadline(testPassAndReplay(services)).catch(() => bad(STORE_ADVICE)),
    ...warnings.flatMap((text): KeyTestResult[] => (text ? [{ level: "warn", text }] : [])),
  ];
}
