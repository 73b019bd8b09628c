import { BoundedMap } from "../core/bounded-map.ts";
import type { Awaitable } from "../core/challenge.ts";
import { tag } from "../core/markup.ts";
import type { OptionChecker } from "../core/options.ts";
import type { Engine } from "../gate/engine.ts";
import { isRead } from "../http/check.ts";
import { literal } from "./conditions.ts";
import { previewTagsOf, readHead } from "./page-tags.ts";
import { isUnambiguous } from "./paths.ts";
import type { BuiltInRule } from "./rules.ts";
import type { ShieldOptions } from "./types.ts";
import { parametersOf, pathOf, type Visit } from "./visit.ts";

/** The programs that fetch a link's title for a chat or a feed. None of them can be told from an imitation. */
const PREVIEWERS =
  /facebookexternalhit|Twitterbot|Slackbot|Discordbot|TelegramBot|WhatsApp|LinkedInBot|Mastodon|Bluesky|Synapse|SkypeUriPreview|redditbot|Pinterest|Mattermost|Iframely|Embedly/i;
const FETCHES_PER_MINUTE = 30;
const KEEP = 600_000;
const MAX_PAGES = 500;
const PICTURE = /\.(?:png|jpe?g|gif|webp|avif)$/i;

/** The headers with which the app is asked for a page's tags. */
export const PREVIEW_HEADERS = {
  accept: "text/html",
  "accept-encoding": "identity",
  "x-postern-rule": "previews",
  "x-postern-status": "allowed",
  "x-postern-score": "none",
};

/** Gets one of the app's pages as a stranger would, with none of the client's headers. */
export type PageReader = (visit: Visit) => Awaitable<Response>;

/** The `preview` option's tags, and a rule that opens its picture. */
export function staticPreview(
  preview: NonNullable<ShieldOptions["preview"]>,
  check: OptionChecker,
): { tags: string; rules: BuiltInRule[] } {
  check.keys(preview, ["title", "description", "image"], "preview");
  const tags = Object.entries(preview)
    .filter(([, content]) => content !== undefined)
    .map(([name, content]) => tag("meta", { property: `og:${name}`, content: check.text(`preview.${name}`, content) }));
  if (preview.image === undefined) return { tags: tags.join(""), rules: [] };
  const path = /^https?:\/\//.test(preview.image) && URL.canParse(preview.image) && new URL(preview.image).pathname;
  if (!path || !PICTURE.test(path)) return check.fail("preview.image", "must be a picture's whole address");
  const exactly = new RegExp(`^${literal(path)}$`);
  const parameters = parametersOf(new URL(preview.image).search).map(literal);
  const rule: BuiltInRule = { name: "previews", action: "allow", method: "GET", path: exactly, parameters };
  return { tags: tags.join(""), rules: [rule] };
}

/**
 * Gives a previewer a page's title and OpenGraph tags, and nothing else of it. Anybody can claim to be one, so the
 * app is asked only so often, however many ask.
 */
export class LinkPreviews {
  readonly #engine: Engine;
  readonly #pages = new BoundedMap<string, { until: number; tags: Promise<string | undefined> }>(MAX_PAGES);
  /** The pictures that those pages name, with the requests that each has left. */
  readonly #pictures = new BoundedMap<string, number>(MAX_PAGES);
  #minute = { endsAt: 0, fetches: 0 };

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Whether a previewer asks for a picture that a preview has named. Each call uses one of its requests. */
  takePicture(visit: Visit): boolean {
    const left = isPreviewer(visit) && this.#pictures.get(visit.target);
    if (left) this.#pictures.set(visit.target as string, left - 1);
    return Boolean(left);
  }

  /** The tags of the page that a previewer asks for. Undefined for anybody else, or if they cannot be had now. */
  tagsFor(visit: Visit, readPage: PageReader): Promise<string | undefined> | undefined {
    if (!isPreviewer(visit)) return undefined;
    const now = this.#engine.now();
    // The whole address, so that a page which echoes a forged host cannot put it into everybody's preview.
    const key = visit.url;
    const known = this.#pages.get(key);
    if (known && now < known.until) return known.tags;
    if (now >= this.#minute.endsAt) this.#minute = { endsAt: now + 60_000, fetches: 0 };
    if (this.#minute.fetches++ >= FETCHES_PER_MINUTE) return undefined;
    const tags = this.#fetchTags(visit, readPage).catch((error) => {
      this.#pages.delete(key);
      return void this.#engine.emit({ type: "error", error });
    });
    this.#pages.set(key, { until: now + KEEP, tags });
    return tags;
  }

  async #fetchTags(visit: Visit, readPage: PageReader): Promise<string | undefined> {
    const head = await readHead(await readPage(visit));
    if (head === undefined) return undefined;
    const { markup, pictures } = previewTagsOf(head);
    for (const address of pictures.filter((each) => URL.canParse(each, visit.url))) {
      const { pathname, search } = new URL(address, visit.url);
      if (PICTURE.test(pathname)) this.#pictures.set(pathname + search, FETCHES_PER_MINUTE * 10);
    }
    return markup;
  }
}

function isPreviewer(visit: Visit): visit is Visit & { target: string } {
  const { method, target, headers } = visit;
  const claims = isRead(method) && PREVIEWERS.test(headers.get("user-agent") ?? "");
  // The browser inside such an app names the app too, and its user needs the challenge page.
  const isBrowser = headers.get("sec-fetch-dest") !== null || headers.get("upgrade-insecure-requests") !== null;
  return claims && !isBrowser && target !== undefined && isUnambiguous(pathOf(target));
}
