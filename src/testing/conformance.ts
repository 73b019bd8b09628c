/** One named check, for any test runner: `for (const { name, run } of checks) test(name, run)`. */
export interface ConformanceCheck {
  name: string;
  /** Rejects, saying what differed, if the check fails. */
  run(): Promise<void>;
}

export function expectSame(actual: unknown, expected: unknown, what: string): void {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`${what}: expected ${wanted}, got ${got}`);
}
