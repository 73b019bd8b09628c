import type { Client } from "../gate/client.ts";
import type { Engine } from "../gate/engine.ts";
import type { BodyLimits } from "./body/format.ts";
import type { Body } from "./body/parse.ts";
import { type BodyFault, readBody } from "./body/read.ts";
import type { ClientReader } from "./client.ts";
import { oncePerRequest } from "./once.ts";

/** A body up to this size is read without asking the store. */
const ORDINARY_BYTES = 64 * 1024;

/** The limits on an app's own form. Only the bytes are an option: no real form comes near the other two. */
const formLimits = (bytes: number): BodyLimits => ({ bytes, fields: 1_000_000, depth: 1000 });

/** The result of reading the body of a request to one of the app's routes. */
export interface FormBody {
  body: Body | BodyFault;
  /** Set if the body was large enough to count against a client that is then refused. */
  large?: boolean;
  /** Set if the body was left unread, because too many large ones from its client have been refused. */
  retryAfter?: number;
}

/** Reads a request's body once, however many checks want it. Rejects if the store fails. */
export type FormReader = (request: Request, peer: Client | undefined, limit?: number) => Promise<FormBody>;

export function formReader(engine: Engine, clients: ClientReader, bodyLimit: number): FormReader {
  const once = oncePerRequest();

  async function read(request: Request, peer: Client | undefined, limit: number): Promise<FormBody> {
    const body = await readBody(request, formLimits(Math.min(limit, ORDINARY_BYTES)));
    if (body !== "too-large" || limit <= ORDINARY_BYTES) return { body };
    const limits = engine.limiter.chargedLimits(await clients.clientWithoutSession(request, peer));
    const retryAfter = await limits?.largeBodiesUsedUp(engine.now());
    return retryAfter ? { body, retryAfter } : { body: await readBody(request, formLimits(limit)), large: true };
  }

  return (request, peer, limit = bodyLimit) => once(request, "body", () => read(request, peer, limit));
}
