import { sha256 } from "@noble/hashes/sha2.js";
import { networkOf } from "../core/address.ts";
import { toBase64Url } from "../core/base64.ts";
import type { Client } from "./client.ts";

/** What a token is tied to, provided that it was known when the token was issued. */
export interface BindOptions {
  /** Default: true. */
  session?: boolean;
  /** Default: true. */
  userAgent?: boolean;
  /** Default: false, because a visitor's address can change from one request to the next. */
  ip?: boolean;
}

/** Digests of the client's traits. Part of the token format. */
export type Bindings = { [Trait in keyof Client]?: string };

export const TRAITS = ["session", "userAgent", "ip"] as const;

export function digest(text: string): string {
  return toBase64Url(sha256(new TextEncoder().encode(text)).subarray(0, 12));
}

// IPv6 privacy addresses change within their /64.
const digestOf = (trait: keyof Client, value: string): string => digest(trait === "ip" ? networkOf(value, 64) : value);

export function bindTo(client: Client | undefined, options: Required<BindOptions>): Bindings | undefined {
  let bindings: Bindings | undefined;
  for (const trait of TRAITS) {
    const value = options[trait] && client?.[trait];
    if (value) bindings = { ...bindings, [trait]: digestOf(trait, String(value)) };
  }
  return bindings;
}

export function satisfies(client: Client | undefined, bindings: Bindings | undefined): boolean {
  return TRAITS.every((trait) => {
    const value = client?.[trait];
    // Only server code can leave the user agent unnamed: a request without the header has the user agent "".
    if (!bindings?.[trait] || (trait === "userAgent" && value === undefined)) return true;
    return Boolean(value) && digestOf(trait, String(value)) === bindings[trait];
  });
}
