import type { Crawler, ShieldRule } from "./types.ts";

const open = (name: string, path: ShieldRule["path"], method: string[] = ["GET"]): ShieldRule => ({
  name,
  action: "allow",
  path,
  method,
});

/** A path with this ending, unless it lies below a script: `/page.php/x.rss` would run `/page.php`. */
const endingIn = (ending: string): RegExp => new RegExp(`^(?!.*\\.(?:[pP][hH][pP]\\d?|aspx?|jsp|cgi|pl)/).*${ending}$`);

/** What crawlers, browsers and certificate authorities fetch without being able to pass a challenge. */
export const OPEN_FILES: ShieldRule[] = [
  open("robots", "/robots.txt"),
  open("sitemaps", [
    /^\/(?:[\w-]+[-_])?sitemap[\w.-]*\.(?:xml|xsl|txt)(?:\.gz)?$/,
    /^\/sitemaps?\/[\w.-]+\.xml(?:\.gz)?$/,
  ]),
  open("icons", [
    /^\/(?:favicon|apple-touch-icon|android-chrome)[\w-]*\.(?:ico|png|gif|jpe?g|svg|webp)$/,
    // Browsers fetch a manifest without cookies.
    /^\/(?:[\w-]+\.webmanifest|manifest\.json)$/,
  ]),
  { name: "well-known", action: "allow", path: /^\/\.well-known\/./ },
];

export const PRESET_RULES: Record<"feeds" | "git", ShieldRule[]> = {
  feeds: [
    open("feeds", [
      endingIn("\\.(?:rss|atom)"),
      endingIn("/(?:feed|rss|atom|index)\\.xml"),
      endingIn("/feed\\.json"),
      endingIn("/(?:feed|rss|atom)(?:/(?:rss2?|atom))?/?"),
    ]),
  ],
  git: [
    open("git", endingIn("/info/refs")),
    open("git", endingIn("/git-(?:upload|receive)-pack"), ["POST"]),
    open("git", endingIn("/info/lfs/(?:objects|locks)(?:/[\\w./-]*)?"), ["GET", "POST", "PUT"]),
  ],
};

export const CRAWLERS: Crawler[] = [
  {
    name: "googlebot",
    userAgent: ["Googlebot", "Google-InspectionTool", "Storebot-Google"],
    list: "https://developers.google.com/static/crawling/ipranges/common-crawlers.json",
    // Not googleusercontent.com, where Google's customers run their own programs.
    domain: ["googlebot.com", "google.com"],
  },
  {
    name: "bingbot",
    userAgent: "bingbot",
    list: "https://www.bing.com/toolbox/bingbot.json",
    domain: "search.msn.com",
  },
  {
    name: "applebot",
    userAgent: "Applebot",
    list: "https://search.developer.apple.com/applebot.json",
    domain: "applebot.apple.com",
  },
  { name: "duckduckbot", userAgent: "DuckDuckBot", list: "https://duckduckgo.com/duckduckbot.json" },
  { name: "yandex", userAgent: "yandex.com/bots", domain: ["yandex.ru", "yandex.net", "yandex.com"] },
  {
    name: "internet-archive",
    userAgent: ["archive.org_bot", "ia_archiver"],
    network: ["207.241.224.0/20", "208.70.24.0/21", "2620:0:9c0::/48"],
  },
];
