import type { Media } from "../core/challenge.ts";
import type { RequestClient } from "./client.ts";
import { type BareRefusal, type Engine, rateLimited } from "./engine.ts";
import { openToken } from "./token.ts";

/** The picture or sound of a live challenge: the same bytes every time, and the token stays unspent. */
export async function renderMedia(engine: Engine, token: string, client: RequestClient): Promise<Media | BareRefusal> {
  const opened = openToken(engine.sealer, token);
  if (!opened || opened.isPass) return { reason: "invalid" };
  const { action, kind, expiresAt, network } = opened.content;
  const now = engine.now();
  if (now >= expiresAt) return { reason: "expired" };
  const challenge = engine.policy(action).find(kind);
  const render = challenge?.image ?? challenge?.audio;
  if (!render) return { reason: "invalid" };

  const retryAfter = await engine.limiter.chargedLimits(client, network)?.takeLookup("media", now);
  if (retryAfter) return rateLimited(retryAfter);
  return render.call(challenge, opened.state, { random: opened.random() });
}
