import { toBase64Url } from "../core/base64.ts";
import { isProduction, readEnv, warnOnce } from "../core/environment.ts";
import type { OptionChecker } from "../core/options.ts";

const ADVICE = "Make one with: openssl rand -base64 32";

/** The secrets in force, newest first. */
export function resolveSecrets(given: string | readonly string[] | undefined, check: OptionChecker): string[] {
  const secret = given ?? readEnv("POSTERN_SECRET");
  if (secret === undefined) {
    // Where there is no environment to read, as on Workers, nothing says that this is development.
    if (isProduction() || !globalThis.process)
      check.fail("secret", `is required in production: pass it or set POSTERN_SECRET. ${ADVICE}`);
    warnOnce("temporary-secret", "no secret is set, so tokens will not outlive this process. Set POSTERN_SECRET.");
    return [toBase64Url(crypto.getRandomValues(new Uint8Array(32)))];
  }
  const secrets = [secret].flat();
  if (secrets.length === 0 || secrets.some((item) => typeof item !== "string" || item.trim().length < 32)) {
    check.fail("secret", `must be text of at least 32 characters, or a list of such, newest first. ${ADVICE}`);
  }
  return secrets;
}
