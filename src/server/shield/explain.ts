import { randomBytes } from "node:crypto";
import { originForm } from "../../adapter-kit/node-request.ts";
import type { ShieldConfig } from "../../node/config/shield.ts";
import { findRuling } from "../../shield/find-ruling.ts";
import { isUnambiguous } from "../../shield/paths.ts";
import { BASE_PATH } from "../../shield/setup.ts";
import type { Strength } from "../../shield/types.ts";
import { pathOf, visitOf } from "../../shield/visit.ts";
import { assembleShield } from "./assemble.ts";

export interface Question {
  /** A whole address or a path. */
  url: string;
  method: string;
  headers: Headers;
  ip: string | undefined;
}

export interface Explanation {
  rule: string;
  action: "allow" | "deny" | "challenge";
  strength?: Strength;
  /** What else bears on the request, in sentences. */
  notes: string[];
}

/** Names the rule that would decide about a request. It opens no database, but verifies a crawler's claim. */
export async function explain(settings: ShieldConfig, { url, method, headers, ip }: Question): Promise<Explanation> {
  const notes: string[] = [];
  const { setup } = await assembleShield(settings, {
    secret: randomBytes(32).toString("hex"),
    onEvent: (event) => event.type === "error" && notes.push(`${(event.error as Error).message}.`),
  });
  // As it was typed, since a URL parser would resolve the dot segments that make a path ambiguous.
  const target = originForm(url.split("#", 1)[0]).replace(/[^!-~]+/g, encodeURI);
  if (target.startsWith(BASE_PATH)) {
    return { rule: "shield", action: "allow", notes: ["The shield answers this itself, and the app never sees it."] };
  }
  if (URL.canParse(url) && !headers.has("host")) headers.set("host", new URL(url).host);
  const visit = { ...visitOf(new Request("http://localhost/"), ip), method, target, headers };
  const { name, action, strength } = await findRuling(setup.rules, setup.otherwise, visit, ip);

  if (name === "default") notes.push("No rule matches.");
  const withoutQuery = await findRuling(setup.rules, setup.otherwise, { ...visit, target: pathOf(target) }, ip);
  if (withoutQuery.action === "allow" && action !== "allow")
    notes.push(`The rule "${withoutQuery.name}" allows this path, but not with this query.`);
  if (!isUnambiguous(pathOf(target)))
    notes.push("Servers read this path in different ways, so no rule allows it by its path.");
  if (ip === undefined) notes.push("Without --ip, no network or crawler can match.");
  if (setup.observe && action !== "allow") notes.push("The shield only observes, so the request would reach the app.");
  return { rule: name, action, ...(action === "challenge" && { strength }), notes };
}
