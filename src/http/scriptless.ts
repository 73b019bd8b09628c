import { escapeHtml, tag } from "../core/markup.ts";
import { presentationOfIssued } from "../core/presentation-compat.ts";
import { RefusalError } from "../core/verdict.ts";
import type { Engine } from "../gate/engine.ts";
import { issueScriptless } from "../gate/issue.ts";
import type { IssuedChallenge, IssueOptions } from "../gate/make-challenge.ts";
import { DEFAULT_ACTION } from "../gate/policy.ts";
import type { Translation } from "../locales/en.ts";
import { cleanLocale, loadLanguage } from "../locales/index.ts";
import type { FieldNames } from "./settings.ts";

interface ScriptlessOptions extends Pick<IssueOptions, "action" | "locale" | "client"> {
  theme?: string;
  nonce?: string;
}

function panel(challenge: IssuedChallenge, text: Translation): string {
  const { prompt, lang, languageNote, image, audio, wait } = challenge;
  const { waits } = presentationOfIssued(challenge);
  const parts = [
    typeof languageNote === "string" && tag("p", {}, escapeHtml(languageNote)),
    tag("p", { dir: "auto", lang: typeof lang === "string" && lang }, escapeHtml(prompt)),
    image && tag("img", { src: image, alt: text.picture }),
    audio && tag("audio", { src: audio, controls: true, preload: "none", "aria-label": text.play }, ""),
    waits && tag("p", {}, escapeHtml(text.waiting.replace("{0}", String(wait)))),
  ];
  return parts.filter(Boolean).join("");
}

/** As a span of time, because the server does not know the visitor's time zone. */
function whenToReturn(seconds: number | undefined, lang: string): string {
  return seconds ? ` (${new Intl.RelativeTimeFormat(lang).format(Math.ceil(seconds / 60), "minute")})` : "";
}

/**
 * A challenge that needs no script. Each choice is a radio button whose value is its token, and a style sheet shows
 * the panel of the one that is checked, so "new challenge" and sound work without leaving the form.
 */
export async function scriptlessHtml(engine: Engine, fields: FieldNames, options: ScriptlessOptions): Promise<string> {
  const { action, locale, client, theme, nonce } = options;
  const { tag: lang, dir, text } = await loadLanguage(locale);
  let challenges: IssuedChallenge[];
  try {
    challenges = await issueScriptless(engine, { action, locale, client });
  } catch (error) {
    if (!(error instanceof RefusalError)) throw error;
    return tag("p", { role: "alert", lang, dir }, escapeHtml(error.message + whenToReturn(error.retryAfter, lang)));
  }

  const group = `postern-${engine.random.int(0, 2 ** 31)}`;
  const policy = engine.policy(action ?? DEFAULT_ACTION);
  const labels = await Promise.all(challenges.map(({ kind }) => policy.find(kind)?.switchLabel?.(cleanLocale(locale))));
  const choices = challenges.map((challenge, index) => {
    const { token, kind } = challenge;
    const id = `${group}-${index}`;
    const spare = index > 0 && kind === challenges[0].kind;
    const label = labels[index] ?? (Object.hasOwn(text, kind) ? text[kind as keyof Translation] : kind);
    const name = spare ? text.refresh : label;
    const radio = { type: "radio", id, name: fields.token, value: token, checked: index === 0, autocomplete: "off" };
    const parts = [
      tag("input", { ...radio, "aria-label": name, "aria-describedby": `${id}-panel` }),
      tag("label", { for: id }, escapeHtml(name)),
      tag("div", { id: `${id}-panel` }, panel(challenge, text)),
    ];
    const extraClass = spare ? " postern-spare" : presentationOfIssued(challenge).waits ? " postern-wait" : "";
    return tag("div", { class: `postern-choice${extraClass}` }, parts.join(""));
  });
  const answer = tag("input", {
    class: "postern-answer",
    name: fields.answer,
    "aria-label": text.label,
    dir: "auto",
    maxlength: 200,
    autocomplete: "off",
    autocapitalize: "none",
    autocorrect: "off",
    spellcheck: "false",
  });
  const box = { class: "postern-form", role: "group", "aria-label": text.label, lang, dir, "data-theme": theme };
  return (
    tag("link", { rel: "stylesheet", href: `${engine.publicPath}/form.css`, nonce }) +
    tag("div", box, choices.join("") + answer)
  );
}
