/** What to tell an operator, by a pattern for a database's error code or message. The first match counts. */
export type Advice = readonly (readonly [pattern: RegExp, wayOut: string])[];

/**
 * An error with the driver's code and message, followed by the way out if one is known. Nothing else is kept,
 * because drivers attach the failed command to their errors, and with it a visitor's address.
 */
export function withAdvice(error: unknown, advice: Advice): Error & { code?: string } {
  const { code, message, name }: Error & { code?: string } = error instanceof Error ? error : new Error(String(error));
  const cause = message || code || name;
  const wayOut = advice.find(([pattern]) => pattern.test(cause) || pattern.test(code ?? ""))?.[1];
  return Object.assign(new Error(wayOut ? `${cause.replace(/\.$/, "")}. ${wayOut}` : cause), code ? { code } : {});
}
