import type { Question } from "../../index.ts";
import { checkQuestions, summaryOf } from "./questions.ts";
import { readSettings } from "./settings.ts";
import { checkSite, type Site, type SiteInput } from "./site.ts";

export interface Row {
  site_key: string;
  name: string;
  hostnames: string;
  settings: string;
  created_at: number;
  secret_hash: string;
  old_secret_hash: string | null;
  old_secret_until: number;
  question_count: number;
  questions_hash: string;
}

export const STEPS = [
  `CREATE TABLE postern_sites (
    site_key TEXT PRIMARY KEY, name TEXT NOT NULL UNIQUE, hostnames TEXT NOT NULL, settings TEXT NOT NULL,
    created_at BIGINT NOT NULL, secret_hash TEXT NOT NULL, old_secret_hash TEXT, old_secret_until BIGINT NOT NULL
  )`,
];

/** Counted apart from `STEPS`, so that replicas of the first release still start during a rolling upgrade. */
export const ADDED_STEPS = [
  // `questions` comes last, so that SQLite reaches the other columns without paging through it.
  // postern_attacks has the keys of the declared sites that are under attack.
  `ALTER TABLE postern_sites ADD COLUMN question_count INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE postern_sites ADD COLUMN questions_hash TEXT NOT NULL DEFAULT '';
  ALTER TABLE postern_sites ADD COLUMN questions TEXT NOT NULL DEFAULT '[]';
  CREATE TABLE postern_attacks (site_key TEXT PRIMARY KEY)`,
];

/** All but the questions, which are too large to read every second. */
export const COLUMNS = `site_key, name, hostnames, settings, created_at, secret_hash, old_secret_hash, old_secret_until,
  question_count, questions_hash`;

export const siteOf = (row: Row): Site => ({
  key: row.site_key,
  name: row.name,
  hostnames: JSON.parse(row.hostnames),
  settings: readSettings(JSON.parse(row.settings)),
  declared: false,
  questionsHash: row.questions_hash,
  questionCount: row.question_count,
  createdAt: row.created_at,
  secretHash: row.secret_hash,
  oldSecretHash: row.old_secret_hash,
  oldSecretUntil: row.old_secret_until,
});

/** The checked values of `name`, `hostnames` and `settings`. */
export function columnsOf(input: SiteInput): [string, string, string] {
  const { name, hostnames, settings } = checkSite(input);
  return [name, JSON.stringify(hostnames), JSON.stringify(settings)];
}

/** The checked values of `question_count`, `questions_hash` and `questions`. */
export function questionColumnsOf(given: readonly Question[]): [number, string, string] {
  const questions = checkQuestions(given);
  const { questionCount, questionsHash } = summaryOf(questions);
  return [questionCount, questionsHash, JSON.stringify(questions)];
}
