import type { Awaitable } from "../core/challenge.ts";
import type { ParsedBody } from "../core/fields.ts";
import type { Client } from "../gate/client.ts";
import type { Gate, Internals } from "../http/gate.ts";
import type { FieldNames } from "../http/settings.ts";
import type { PageParts } from "./types.ts";

/** What all of a guard's routes share. */
export interface GuardSetup extends Internals {
  gate: Gate;
  /** The addresses that routes have given their challenge pages, without a final slash. */
  confirmPaths: Set<string>;
  page(parts: PageParts): Awaitable<string>;
}

/** One request that a policy covers, with what is known about it. */
export interface CoveredRequest {
  request: Request;
  /** The peer, as the adapter gave it. The gate's methods apply `trustProxy` themselves. */
  peer: Client;
  body: ParsedBody | undefined;
  locale: string;
  action: string;
  fields: FieldNames;
}

/** The names of the fields that carry a challenge's token and answer. They are never echoed or put into an address. */
export function proofFields({ engine }: GuardSetup, { action, fields }: CoveredRequest): string[] {
  const { provider } = engine.policy(action);
  return [fields.token, fields.answer, ...(provider ? [provider.field] : [])];
}
