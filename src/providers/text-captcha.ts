import { md5 } from "@noble/hashes/legacy.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { readCatalog } from "../challenges/question/catalog.ts";
import { type QuestionOptions, type QuestionState, question } from "../challenges/question/index.ts";
import { report } from "../challenges/question/source.ts";
import { normalizeAnswer } from "../core/answers.ts";
import type { Challenge, Draft } from "../core/challenge.ts";
import { readEnv } from "../core/environment.ts";
import { type OptionChecker, optionChecker } from "../core/options.ts";
import type { Provider } from "../core/provider.ts";
import { readUpTo } from "../core/streams.ts";
import { RefusalError } from "../core/verdict.ts";
import { SERVER } from "../locales/en.ts";
import { loadLanguage } from "../locales/index.ts";
import { readHttpAddress, readUrl } from "./settings.ts";
import { type HashedQuestion, parseReply } from "./text-captcha-reply.ts";

/** Options of {@link textCaptcha}. */
export interface TextCaptchaOptions {
  /** The `kind` in replies and verdicts. Default: `text-captcha`. */
  name?: string;
  /** Names the site to the service: a key or any label. Default: `TEXTCAPTCHA_ID`. */
  id?: string;
  /** Which of the service's addresses to ask. A reply is understood in either format. Default: `json`. */
  format?: "json" | "xml";
  /** The whole address, in place of the service's. `{id}` stands for the id. */
  url?: string;
  /** Seconds to wait for the whole reply. Default: 10. */
  timeout?: number;
  /** Stand in when the service fails. Without them or `failOpen`, no challenge is issued then. */
  questions?: QuestionOptions["questions"];
  /** The language of `questions` that are not given by locale. Default: `en`. */
  lang?: string;
  /** Splits `answers` that are written as one text, such as `"2,two"`. Default: none. */
  separator?: string;
  /** Without `questions`, lets visitors in unasked while the service is down. It never covers a bad id. Default: false. */
  failOpen?: boolean;
  /** Told of each failure of the service. Default: one warning per process. */
  onSourceError?: (error: unknown) => void;
}

type State = { hashes: string[] } | QuestionState;

/** A challenge whose `checkKeys()` fetches one question, to learn whether the service is up and accepts the id. */
export type TextCaptcha = Challenge & Pick<Provider, "checkKeys">;

const KEYS = ["name", "id", "format", "url", "timeout", "questions", "lang", "separator", "failOpen", "onSourceError"];
const MAX_REPLY_BYTES = 16 * 1024;
/** The failures that `failOpen` covers. Any other reply may come from a wrong id or address. */
const OUTAGE = /^(?:timeout|network|http-(?:5\d\d|408|429))$/;

/** Shown as a short wait, so that neither the widget nor a page without scripts offers a field to type in. */
const NO_QUESTION: Draft<State> = {
  // Never judged. It is there for `solve`, so that a test can still send an answer.
  state: { answers: ["unasked"], padding: "" },
  prompt: SERVER.waitPrompt,
  show: { waitOnly: true, wait: 1 },
  unverified: true,
};

/** Names neither the address nor the reply, which hold the id and the hashes. */
class ServiceError extends Error {
  readonly code: string;

  constructor(code: string) {
    super(`TextCaptcha gave no question: ${code}`);
    this.code = code;
  }
}

async function fetchQuestion(url: string, timeout: number): Promise<HashedQuestion> {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), timeout * 1000);
  try {
    // The reply may come over plain HTTP, so it must not be able to send this server elsewhere.
    const response = await fetch(url, { signal: controller.signal, redirect: "manual" });
    if (!response.ok || !response.body) throw new ServiceError(`http-${response.status}`);
    const bytes = await readUpTo(response.body, MAX_REPLY_BYTES);
    if (!bytes) throw new ServiceError("reply-too-large");
    const reply = parseReply(new TextDecoder().decode(bytes));
    if (!reply) throw new ServiceError("bad-reply");
    return reply;
  } catch (error) {
    if (error instanceof ServiceError) throw error;
    throw new ServiceError(controller.signal.aborted ? "timeout" : "network");
  } finally {
    clearTimeout(timer);
    // Frees the connection of a reply that was left unread.
    controller.abort();
  }
}

function readAddress({ id, url, format = "json" }: TextCaptchaOptions, check: OptionChecker): string {
  const ending = check.oneOf("format", format, ["json", "xml"]) === "json" ? ".json" : "";
  const address = check.text("url", url ?? `http://api.textcaptcha.com/{id}${ending}`).replaceAll("{id}", () => {
    const label = id ?? readEnv("TEXTCAPTCHA_ID") ?? check.fail("id", "is required: or set TEXTCAPTCHA_ID");
    return encodeURIComponent(check.text("id", label)).replaceAll("%40", "@");
  });
  return readHttpAddress(check, "url", address);
}

const hashOf = (text: string): string => bytesToHex(md5(new TextEncoder().encode(text)));

/**
 * A question in English from textcaptcha.com. Throws a TypeError that names any bad option.
 *
 * @example
 * ```ts
 * import { createGate } from "postern";
 * import { textCaptcha } from "postern/providers";
 *
 * const gate = createGate({ challenge: textCaptcha({ id: "you@example.com" }) });
 * ```
 */
export function textCaptcha(options: TextCaptchaOptions = {}): TextCaptcha {
  const check = optionChecker("textCaptcha");
  check.keys(options, KEYS);
  const { name = "text-captcha", questions, lang, separator } = options;
  check.name(name);
  const url = readAddress(options, check);
  const timeout = check.number("timeout", options.timeout ?? 10, 0.001, 60);
  const failOpen = check.boolean("failOpen", options.failOpen ?? false);
  // fetch() refuses an address with a password in it, which would look like an outage that never ends.
  if (failOpen) readUrl(check, "url", url);
  const onSourceError = check.callback("onSourceError", options.onSourceError);
  // question() checks these too, but its errors would name a function that the caller never used.
  readCatalog(options, check);
  const local = question({ questions, lang, separator }) as Challenge<QuestionState>;

  return {
    name,
    // Lower, so that switching `failOpen` off ends the tokens that it gave.
    strength: failOpen ? -1 : 0,
    async create(context) {
      try {
        const { question: prompt, hashes } = await fetchQuestion(url, timeout);
        return { state: { hashes }, prompt, show: { lang: "en" } };
      } catch (cause) {
        void report(cause, onSourceError);
        if (questions !== undefined) return local.create(context);
        if (failOpen && OUTAGE.test((cause as ServiceError).code)) return NO_QUESTION;
        const reason = failOpen ? "misconfigured" : "unavailable";
        const { text } = await loadLanguage(context.locale);
        throw new RefusalError({ reason, message: text[reason] }, { cause });
      }
    },
    judge(state, typed, context) {
      if (!("hashes" in state)) return local.judge(state, typed, context);
      return [typed.trim().toLowerCase(), normalizeAnswer(typed)].some((form) => state.hashes.includes(hashOf(form)));
    },
    solve(state) {
      if ("hashes" in state) throw new TypeError("textCaptcha(): the service gives only the hashes of its answers");
      return state.answers[0];
    },
    async checkKeys() {
      try {
        await fetchQuestion(url, timeout);
        return { ok: true, errorCodes: [] };
      } catch (error) {
        const { code } = error as ServiceError;
        return { ok: false, reason: /^http-40[13]$/.test(code) ? "misconfigured" : "unavailable", errorCodes: [code] };
      }
    },
  } satisfies Challenge<State> & Pick<Provider, "checkKeys">;
}
