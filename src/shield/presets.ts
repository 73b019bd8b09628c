import type { BuiltInRule } from "./rules.ts";
import type { Crawler, ShieldRule } from "./types.ts";

function open(name: string, path: ShieldRule["path"], parameters: string[] = [], method = ["GET"]): BuiltInRule {
  return { name, action: "allow", path, parameters, method };
}

const anyValueOf = (...names: string[]): string[] => names.map((name) => `${name}=.*`);

/** A path with this ending, unless it lies below a script: `/page.php/x.rss` would run `/page.php`. */
const endingIn = (ending: string): RegExp => new RegExp(`^(?!.*\\.(?:[pP][hH][pP]\\d?|aspx?|jsp|cgi|pl)/).*${ending}$`);

// Lengths in these patterns have a limit wherever a long path could otherwise be scanned from many starts.
const SITEMAPS = [
  /^\/(?:[\w-]{1,100}[-_])?sitemap[\w.-]{0,100}\.(?:xml|xsl|txt)(?:\.gz)?$/,
  /^\/sitemaps?\/[\w.-]+\.xml(?:\.gz)?$/,
];
const ICONS = [
  /^\/(?:favicon|apple-touch-icon|android-chrome)[\w-]*\.(?:ico|png|gif|jpe?g|svg|webp)$/,
  // Browsers fetch a manifest without cookies.
  /^\/(?:[\w-]+\.webmanifest|manifest\.json)$/,
];
const FEEDS = [
  endingIn("\\.(?:rss|atom)"),
  endingIn("/(?:feed|rss|atom|index)\\.xml"),
  endingIn("/feed\\.json"),
  endingIn("/(?:feed|rss|atom)(?:/(?:rss2?|atom))?/?"),
];
const GIT_LFS = endingIn("/info/lfs/(?:objects|locks)(?:/[\\w./-]{0,300})?");

/** What crawlers, browsers and certificate authorities fetch without being able to pass a challenge. */
export const OPEN_FILES: BuiltInRule[] = [
  open("robots", "/robots.txt"),
  open("sitemaps", SITEMAPS, ["(?:page|from|to)=\\d+"]),
  // A version, or a hash without a name.
  open("icons", ICONS, [...anyValueOf("v", "ver"), "[\\da-f]{6,}"]),
  // WebFinger has the parameters, and calendars ask with PROPFIND. Not POST, whose fields could stand in for a query.
  open("well-known", /^\/\.well-known\/./, anyValueOf("resource", "rel"), ["GET", "OPTIONS", "PROPFIND"]),
];

export const PRESET_RULES: Record<"feeds" | "git", BuiltInRule[]> = {
  feeds: [open("feeds", FEEDS, anyValueOf("format", "key", "token", "feed_token"))],
  git: [
    open("git", endingIn("/info/refs"), anyValueOf("service")),
    open("git", endingIn("/git-(?:upload|receive)-pack"), [], ["POST"]),
    open("git", GIT_LFS, anyValueOf("path", "id", "cursor", "limit", "refspec"), ["GET", "POST", "PUT"]),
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
