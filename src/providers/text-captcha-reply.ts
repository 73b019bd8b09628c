import { isRecord } from "../core/options.ts";

/** A question, and the MD5 of each accepted answer in lower-case hexadecimal. */
export interface HashedQuestion {
  question: string;
  hashes: string[];
}

const MAX_QUESTION = 1000;
/** The hashes must fit a token. */
const MAX_HASHES = 32;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

function decodeEntities(text: string): string {
  return text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d{1,7})|#x([\da-fA-F]{1,6}));/g, (whole, name, decimal, hex) => {
    if (name) return ENTITIES[name];
    const code = decimal ? Number(decimal) : Number.parseInt(hex, 16);
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

/** Reads the one shape that the service sends. A DOCTYPE is refused, so no entity can be declared. */
function fromXml(xml: string): unknown {
  const piece = /<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>|<(\/?)([\w:-]+)(\s[^<>]*|\/)?>|([^<]+)/sy;
  const open: string[] = [];
  const questions: string[] = [];
  const answers: string[] = [];
  let text = "";
  while (piece.lastIndex < xml.length) {
    const match = piece.exec(xml);
    if (!match) return undefined;
    const [, cdata, closing, name, rest, plain] = match;
    if (!name) text += cdata ?? decodeEntities(plain ?? "");
    else if (closing) {
      if (open.pop() !== name) return undefined;
      if (open.length === 1 && name === "question") questions.push(text);
      if (open.length === 1 && name === "answer") answers.push(text);
    } else if (!rest?.endsWith("/")) {
      if (open.length === 0 && name !== "captcha") return undefined;
      if (open.push(name) === 2) text = "";
    }
  }
  return open.length === 0 && questions.length === 1 ? { q: questions[0], a: answers } : undefined;
}

function fromJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** Reads a TextCaptcha reply in JSON or XML; undefined if it is anything else. */
export function parseReply(body: string): HashedQuestion | undefined {
  const reply = body.trimStart().startsWith("<") ? fromXml(body) : fromJson(body);
  if (!isRecord(reply) || typeof reply.q !== "string" || !Array.isArray(reply.a)) return undefined;
  const question = reply.q.trim();
  const hashes = reply.a.map((hash) => (typeof hash === "string" ? hash.trim().toLowerCase() : ""));
  if (question === "" || question.length > MAX_QUESTION || hashes.length === 0 || hashes.length > MAX_HASHES) {
    return undefined;
  }
  return hashes.every((hash) => /^[\da-f]{32}$/.test(hash)) ? { question, hashes } : undefined;
}
