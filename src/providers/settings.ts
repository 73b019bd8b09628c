import type { Challenge } from "../core/challenge.ts";
import { isProduction, readEnv } from "../core/environment.ts";
import type { OptionChecker } from "../core/options.ts";
import { isTestKey } from "./test-keys.ts";

/** What reCAPTCHA, hCaptcha and Turnstile have in common. Durations are seconds. */
export interface HostedOptions {
  /** Default: from the environment. */
  siteKey?: string;
  /** Default: from the environment. */
  secret?: string;
  /** Where tokens are verified. Default: the vendor's address. */
  verifyUrl?: string;
  /** The vendor's script, as a URL or a path on your site. */
  scriptUrl?: string;
  /** The deadline for a verification, with its reply's body and any retry. Default: 10. */
  timeout?: number;
  /** How long an invisible check may hold a form before it is sent without a token. Default: 10. */
  submitTimeout?: number;
  /** The lowest score that passes, where 1 is likely a person. Default: 0.5. */
  threshold?: number;
  /** The hosts on which a token may have been made. Default: any that the vendor accepts. */
  hostnames?: readonly string[];
  /** Let visitors in while the service is `unavailable`. It never covers a bad secret. Default: false. */
  failOpen?: boolean;
  /** Self-hosted challenges that stand in while the gate sees the service down. */
  fallback?: Challenge | readonly Challenge[];
}

export const HOSTED_KEYS = [
  "siteKey",
  "secret",
  "verifyUrl",
  "scriptUrl",
  "timeout",
  "submitTimeout",
  "threshold",
  "hostnames",
  "failOpen",
  "fallback",
];

export interface Settings extends Required<Omit<HostedOptions, "hostnames" | "fallback">> {
  hostnames: string[] | undefined;
  fallback: HostedOptions["fallback"];
}

/** The environment variables that may hold each key. The first is ours, and the others are from other clients. */
export interface KeyVariables {
  siteKey: string[];
  secret: string[];
}

export const keyVariables = (prefix: string): KeyVariables => ({
  siteKey: [`${prefix}_SITE_KEY`, `${prefix}_SITEKEY`, `${prefix}_PUBLIC_KEY`],
  secret: [`${prefix}_SECRET`, `${prefix}_SECRET_KEY`, `${prefix}_PRIVATE_KEY`],
});

interface Defaults {
  /** The environment variables that hold the keys. A protocol that needs no site key names none for it. */
  env: { siteKey?: string[]; secret: string[] };
  verifyUrl: string;
  scriptUrl: string;
}

export function readList(check: OptionChecker, option: string, list: unknown): string[] | undefined {
  if (list === undefined) return undefined;
  if (!Array.isArray(list) || list.length === 0) return check.fail(option, "must be a list that is not empty");
  return list.map((item) => check.text(option, item));
}

/** An http or https address, as it was written. Unlike `readUrl`, this allows a user name and password in it. */
export function readHttpAddress(check: OptionChecker, option: string, value: unknown): string {
  const url = check.text(option, value);
  return /^https?:\/\//i.test(url) && URL.canParse(url) ? url : check.fail(option, "must be an http or https address");
}

export function readUrl(check: OptionChecker, option: string, value: unknown): string {
  const text = check.text(option, value);
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) return url.href;
  return check.fail(option, "must be an http or https URL without a user name or password");
}

function readKey(check: OptionChecker, option: string, value: unknown, variables: string[]): string {
  const given =
    value ?? variables.map(readEnv).find(Boolean) ?? check.fail(option, `is required: give it, or set ${variables[0]}`);
  const key = check.text(option, given).trim();
  if (isProduction() && isTestKey(key)) check.fail(option, "is a public test key, which is refused in production");
  return key;
}

export function readSettings(check: OptionChecker, options: HostedOptions, defaults: Defaults): Settings {
  const { env } = defaults;
  const scriptUrl = check.text("scriptUrl", options.scriptUrl ?? defaults.scriptUrl);
  return {
    secret: readKey(check, "secret", options.secret, env.secret),
    siteKey: env.siteKey ? readKey(check, "siteKey", options.siteKey, env.siteKey) : "",
    verifyUrl: readUrl(check, "verifyUrl", options.verifyUrl ?? defaults.verifyUrl),
    scriptUrl: scriptUrl.startsWith("/") ? scriptUrl : readUrl(check, "scriptUrl", scriptUrl),
    timeout: check.number("timeout", options.timeout ?? 10, 0.001, 120),
    submitTimeout: check.number("submitTimeout", options.submitTimeout ?? 10, 0.1, 120),
    threshold: check.number("threshold", options.threshold ?? 0.5, 0, 1),
    hostnames: readList(check, "hostnames", options.hostnames)?.map((name) => name.toLowerCase()),
    failOpen: check.boolean("failOpen", options.failOpen ?? false),
    fallback: options.fallback,
  };
}
