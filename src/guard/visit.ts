import type { Awaitable } from "../core/challenge.ts";
import type { ParsedBody } from "../core/fields.ts";
import type { Client } from "../gate/bindings.ts";
import type { Gate, Internals } from "../http/gate.ts";
import type { PageParts } from "./types.ts";

/** What all of a guard's routes share. */
export interface Site extends Internals {
  gate: Gate;
  page(parts: PageParts): Awaitable<string>;
}

/** One request, with what is known about it. */
export interface Visit {
  request: Request;
  /** The peer, as the adapter gave it. The gate's methods apply `trustProxy` themselves. */
  peer: Client;
  body: ParsedBody | undefined;
  locale: string;
  action: string;
}
