import { getCookie } from "hono/cookie";
import { networkOf, peerAddress } from "../../core/address.ts";
import { internalsOf } from "../../http/gate.ts";
import { memoryStore } from "../../stores/memory.ts";
import { readAdmin } from "./admin.ts";
import { type ConsoleContext, setConsoleCookie } from "./context.ts";
import { same, sign } from "./guards.ts";
import { withDeadline } from "./health.ts";
import { matchesPassword } from "./passwords.ts";
import { randomId } from "./sessions.ts";

const DEVICE_COOKIE = "postern_device";
const DEVICE_LIFE = 365 * 86_400;
const TRIES = 10;
const WINDOW = 5 * 60_000;
const MAX_WAITING = 8;

/** The password's generation, or why it was not accepted. */
type Attempt = { ok: true; generation: number } | { ok: false; status: 401 | 429; problem: string };

/** Runs one task at a time, and gives undefined when too many wait. */
function taskQueue(): <T>(task: () => Promise<T>) => Promise<T> | undefined {
  let last: Promise<unknown> = Promise.resolve();
  let waiting = 0;
  return (task) => {
    if (waiting >= MAX_WAITING) return undefined;
    waiting++;
    const result = last.then(task).finally(() => waiting--);
    last = result.catch(() => {});
    return result;
  };
}

/** Marks a browser that has shown the present password. */
export async function rememberDevice(c: ConsoleContext): Promise<void> {
  const admin = await readAdmin(c.var.services.sql);
  const id = randomId();
  if (admin) setConsoleCookie(c, DEVICE_COOKIE, `${id}.${sign(admin.hash, id)}`, DEVICE_LIFE);
}

/**
 * Makes the function that checks a password within the limits. Tries count per client, never per account. A browser
 * that has logged in before has a count of its own and a separate queue for hashing, so that neither a stranger at
 * the same address nor a flood from many can keep it out.
 */
export function passwordChecker(): (c: ConsoleContext, password: string) => Promise<Attempt> {
  const queues = { known: taskQueue(), strangers: taskQueue() };
  // The admin must be able to log in and learn that the store is down.
  const fallbackStore = memoryStore();

  return async (c, password) => {
    const { sql, store, common } = c.var.services;
    const admin = await withDeadline(readAdmin(sql));
    if (!admin) return { ok: false, status: 401, problem: "There is no admin yet. Run “postern admin reset”." };

    const [device, mark = ""] = (getCookie(c, DEVICE_COOKIE) ?? "").split(".");
    const known = same(mark, sign(admin.hash, device));
    const { ip } = await internalsOf(common).settings.clientWithoutSession(c.req.raw, {
      ip: peerAddress(c.env.incoming.socket),
    });
    // With the generation in the key, a reset of the password lifts every limit.
    const key = `console-login:${admin.generation}:${known ? device : networkOf(ip ?? "", 56)}`;
    const now = Date.now();
    const { count, resetAt } = await withDeadline(store.increment(key, WINDOW, now)).catch(() =>
      fallbackStore.increment(key, WINDOW, now),
    );
    if (count > TRIES) {
      const seconds = Math.ceil((resetAt - now) / 1000);
      c.header("retry-after", String(seconds));
      return { ok: false, status: 429, problem: `Too many tries. Wait ${Math.ceil(seconds / 60)} min and try again.` };
    }

    const matches = await queues[known ? "known" : "strangers"](() => matchesPassword(password, admin.hash));
    if (matches === undefined) return { ok: false, status: 429, problem: "The server is busy. Try again in a moment." };
    return matches ? { ok: true, generation: admin.generation } : { ok: false, status: 401, problem: "" };
  };
}
