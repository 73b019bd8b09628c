/** A head that is longer than this is cut. */
const MAX_HEAD = 256 * 1024;
const MAX_TAGS = 30;

// Neither a tag nor an attribute may hold "<", so that no text is scanned from more than one start.
const META = /<meta\s((?:[^<>"']|"[^"<]*"|'[^'<]*'){1,2000})>/gi;
const ATTRIBUTE = /(?<![\w:-])([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+))/g;
const PREVIEW_NAME = /^(?:(?:og|twitter):[\w:]+|description)$/i;

/** The start of an HTML page, up to the end of its head. Undefined for any other response. */
export async function readHead(response: Response): Promise<string | undefined> {
  const type = response.headers.get("content-type") ?? "";
  const reader = response.body?.getReader();
  if (!reader) return undefined;
  try {
    if (response.status !== 200 || !/^text\/html\b/i.test(type)) return undefined;
    const decoder = new TextDecoder(/charset="?([\w-]+)/i.exec(type)?.[1]);
    let text = "";
    while (text.length < MAX_HEAD) {
      const { done, value } = await reader.read();
      if (done) break;
      const from = Math.max(0, text.length - 8);
      text += decoder.decode(value, { stream: true });
      const end = text.slice(from).search(/<\/head>|<body\b/i);
      if (end >= 0) return text.slice(0, Math.min(from + end, MAX_HEAD));
    }
    return text.slice(0, MAX_HEAD);
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** The page's text has its entities already, so only what could end an attribute is escaped. */
const quoted = (text: string): string => `"${text.replaceAll('"', "&quot;").replaceAll(">", "&gt;")}"`;

/** A head's title and preview tags, written anew, and the addresses of the pictures that they name. */
export function previewTagsOf(head: string): { markup: string; pictures: string[] } {
  const title = /<title[^<>]*>([^<]{1,500})/i.exec(head)?.[1];
  const tags = title ? [`<title>${title}</title>`] : [];
  const pictures: string[] = [];
  for (const [, written] of head.matchAll(META)) {
    const pairs = [...written.matchAll(ATTRIBUTE)].map(([, name, ...values]) => [name.toLowerCase(), values.join("")]);
    const { property, name = property, content } = Object.fromEntries(pairs) as Record<string, string | undefined>;
    if (!name || !content || !PREVIEW_NAME.test(property ?? name)) continue;
    const key = property ?? name;
    if (tags.push(`<meta ${property ? "property" : "name"}="${key}" content=${quoted(content)}>`) > MAX_TAGS) break;
    if (/:image(?::(?:secure_)?url)?$/i.test(key)) pictures.push(content.replaceAll("&amp;", "&"));
  }
  return { markup: tags.join("\n"), pictures };
}
