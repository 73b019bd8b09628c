import type { Awaitable } from "../../core/challenge.ts";
import { warnOnce } from "../../core/environment.ts";
import type { QuestionInput } from "./catalog.ts";

/** Gives one question for a locale. `signal` aborts at the deadline. */
export type QuestionSource = (request: { locale: string; signal: AbortSignal }) => Awaitable<QuestionInput>;

/** The source's reply. Rejects after `timeout` seconds, even if the source ignores its signal. */
export async function ask(source: QuestionSource, locale: string, timeout: number): Promise<unknown> {
  const controller = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      const error = new DOMException(`The question source did not answer within ${timeout} s`, "TimeoutError");
      reject(error);
      controller.abort(error);
    }, timeout * 1000);
  });
  try {
    return await Promise.race([source({ locale, signal: controller.signal }), deadline]);
  } finally {
    clearTimeout(timer);
  }
}

/** Tells the site that its source failed. Never rejects: a broken hook must not cost the visitor a question. */
export async function report(error: unknown, hook?: (error: unknown) => unknown): Promise<void> {
  // The error is not printed, since a parser's message may quote the reply and so the answers.
  const warn = (advice: string): void => warnOnce("question-source-failed", `A question source failed. ${advice}`);
  if (!hook) return warn('Pass "onSourceError" to see why');
  try {
    await hook(error);
  } catch {
    warn('So did "onSourceError"');
  }
}
