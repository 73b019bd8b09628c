// Just enough of an account system for the example. Nothing here concerns Postern.
import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { promisify } from "node:util";

const users = new Map();
const sessions = new Map();

const hash = (password, salt) => promisify(scrypt)(password, salt, 32);
const sessionId = (req) => /(?:^|; )session=([\w-]+)/.exec(req.headers.cookie ?? "")?.[1];

export const accounts = {
  /** The first account is the moderator's. */
  async create(name, password) {
    if (!name || password.length < 8) return { problem: "short" };
    const salt = randomBytes(16);
    const key = await hash(password, salt);
    if (users.has(name)) return { problem: "taken" };
    users.set(name, { name, salt, key, moderator: users.size === 0 });
    return { user: users.get(name) };
  },

  async verify(name, password) {
    const user = users.get(name);
    const key = await hash(password, user?.salt ?? "");
    return user && timingSafeEqual(key, user.key) ? { user } : { problem: "wrong" };
  },

  session(req, _res, next) {
    req.user = sessions.get(sessionId(req));
    next();
  },

  signIn(res, user) {
    const id = randomBytes(24).toString("base64url");
    sessions.set(id, user);
    return res.cookie("session", id, { httpOnly: true, sameSite: "strict" });
  },

  signOut(req, res) {
    sessions.delete(sessionId(req));
    return res.clearCookie("session");
  },
};
