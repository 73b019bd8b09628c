import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";

// One of OWASP's equivalent settings, at 32 MB a hash. Other settings need another VERSION.
const VERSION = "scrypt1";
const COST = { N: 2 ** 15, r: 8, p: 3, maxmem: 64 * 2 ** 20 };

const derive = (password: string, salt: string): Promise<Buffer> =>
  new Promise((resolve, reject) => {
    scrypt(password.normalize("NFKC"), salt, 32, COST, (error, key) => (error ? reject(error) : resolve(key)));
  });

/** A salted hash that names its format. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString("base64url");
  return [VERSION, salt, (await derive(password, salt)).toString("base64url")].join(".");
}

/** Whether `stored` is a hash of `password`. */
export async function matchesPassword(password: string, stored: string): Promise<boolean> {
  const [version, salt, hash] = stored.split(".");
  return version === VERSION && timingSafeEqual(await derive(password, salt), Buffer.from(hash, "base64url"));
}
