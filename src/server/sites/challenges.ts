import type { ActionOptions } from "../../gate/policy.ts";
import * as library from "../../index.ts";
import { CATALOGUE, type SiteKind } from "./catalogue.ts";
import type { SiteSettings } from "./settings.ts";

const STEPS = { easy: -1, normal: 0, hard: 1 };

/** What a site adds to its kinds. */
interface KindOptions {
  style?: library.StyleName;
  ownQuestion?: library.Challenge;
  autoOptions?: library.AutoOptions;
}

/** Makes one of the catalogue's kinds. */
export function createKind(
  kind: SiteKind,
  difficulty: library.Difficulty,
  { style = "warped", ...options }: KindOptions = {},
): library.Challenge | library.Ladder {
  const step = STEPS[difficulty];
  // Only the warped style has difficulties of its own.
  const picture = style === "warped" ? { difficulty } : { style, scramble: step >= 0, particles: step > 0 };
  return CATALOGUE[kind].create(library, { step, picture, ...options });
}

/** Counts as harder than generated questions, which a script can answer, so that tokens earned with those expire. */
function ownQuestion(questions: readonly library.Question[], lang: string): library.Challenge {
  const own = library.question({ questions, lang });
  return { ...own, strength: (own.strength ?? 0) + 1 };
}

/** The policies that a site's settings and its own questions describe. */
export function policyFor(
  settings: SiteSettings,
  questions: readonly library.Question[],
  asn?: library.AutoOptions["asn"],
): Pick<library.GateOptions, "challenge" | "actions"> {
  // Pages still expect a token from a site that is switched off.
  if (settings.mode === "off") return { challenge: library.work({ puzzles: 1, bits: 1 }) };

  const { traffic, trusted, costly, underAttack } = settings;
  const autoOptions = { asn, trusted, costly, traffic: traffic || undefined, underAttack: underAttack === "yes" };
  const shared = {
    style: settings.pictureStyle,
    ownQuestion: questions.length > 0 ? ownQuestion(questions, settings.questionLanguage) : undefined,
  };

  function challengeOf(
    { challenge, alternatives }: Pick<SiteSettings, "challenge" | "alternatives">,
    difficulty: library.Difficulty,
  ): ActionOptions["challenge"] {
    if (alternatives.length === 0) return createKind(challenge, difficulty, { ...shared, autoOptions });
    // Only `auto` is a ladder, and it is never an alternative.
    const create = (kind: SiteKind): library.Challenge => createKind(kind, difficulty, shared) as library.Challenge;
    const puzzles = alternatives.map(create);
    if (challenge !== "auto") return [create(challenge), ...puzzles];
    return createKind(challenge, difficulty, { ...shared, autoOptions: { ...autoOptions, puzzles } });
  }

  const actions = settings.actions.map(({ name, challenge, alternatives, difficulty, ttl }) => {
    const kinds = challenge ? { challenge, alternatives } : settings;
    return [name, { challenge: challengeOf(kinds, difficulty || settings.difficulty), ttl: ttl || undefined }];
  });
  return { challenge: challengeOf(settings, settings.difficulty), actions: Object.fromEntries(actions) };
}

/** Whether any of a site's policies can show a question. */
export const asksQuestions = (settings: SiteSettings): boolean =>
  [settings, ...settings.actions].some(
    ({ challenge, alternatives }) =>
      [challenge, ...alternatives].includes("question") || (challenge === "auto" && alternatives.length === 0),
  );
