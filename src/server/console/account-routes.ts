import { Hono, type MiddlewareHandler } from "hono";
import { getCookie } from "hono/cookie";
import { ADMIN, setPassword } from "./admin.ts";
import { passwordChecker, rememberDevice } from "./attempts.ts";
import { type ConsoleContext, type ConsoleEnv, setConsoleCookie } from "./context.ts";
import { acceptForm, requireSession, SESSION_COOKIE, sign } from "./guards.ts";
import { accountPage, loginPage, PASSWORD_LENGTH } from "./pages/account.ts";
import { endSession, randomId, SESSION_LIFE, startSession } from "./sessions.ts";

const LOGIN_COOKIE = "postern_login";

/** Before there is a session, the CSRF token hangs on a cookie of its own. */
const loginToken: MiddlewareHandler<ConsoleEnv> = (c, next) => {
  const id = getCookie(c, LOGIN_COOKIE) || randomId();
  setConsoleCookie(c, LOGIN_COOKIE, id);
  c.set("csrf", sign(id, "login"));
  return next();
};

async function admit(c: ConsoleContext, generation: number): Promise<void> {
  setConsoleCookie(c, SESSION_COOKIE, await startSession(c.var.services.sql, generation), SESSION_LIFE);
  await rememberDevice(c);
}

/** Logging in and out, and changing the password. */
export function accountRoutes(): Hono<ConsoleEnv> {
  const app = new Hono<ConsoleEnv>();
  const check = passwordChecker();
  const form = acceptForm(8192);

  app.get("/login", loginToken, (c) => c.html(loginPage(c)));

  app.post("/login", loginToken, form, async (c) => {
    const { user = "", password = "" } = c.var.form;
    const attempt = await check(c, password);
    if (attempt.ok && user.trim().toLowerCase() === ADMIN) {
      await admit(c, attempt.generation);
      c.var.services.log("info", "console login");
      return c.redirect("/console", 303);
    }
    const { status, problem } = attempt.ok ? ({ status: 401, problem: "" } as const) : attempt;
    if (status === 401) c.var.services.log("warn", "console login refused");
    return c.html(loginPage(c, user, problem || "The user name or password is wrong."), status);
  });

  app.post("/logout", requireSession, form, async (c) => {
    await endSession(c.var.services.sql, c.var.session ?? "");
    setConsoleCookie(c, SESSION_COOKIE, "", 0);
    return c.redirect("/console/login", 303);
  });

  app.get("/account", requireSession, (c) => c.html(accountPage(c)));

  app.post("/account", requireSession, form, async (c) => {
    const { current = "", password = "", again } = c.var.form;
    const { min, max } = PASSWORD_LENGTH;
    if (password.length < min || password.length > max) {
      return c.html(accountPage(c, `The new password must have ${min} to ${max} characters.`), 400);
    }
    if (password !== again) return c.html(accountPage(c, "The two new passwords differ."), 400);
    const attempt = await check(c, current);
    if (!attempt.ok) return c.html(accountPage(c, attempt.problem || "The current password is wrong."), attempt.status);
    await admit(c, await setPassword(c.var.services.sql, password));
    c.var.services.log("info", "console password changed");
    return c.redirect("/console/account?done=password", 303);
  });

  return app;
}
