// Sign-up, login and moderated comments. Run `node examples/express/server.js`. Everything is kept in memory.
import { randomBytes } from "node:crypto";
import { fileURLToPath } from "node:url";
import express from "express";
import { createGate } from "postern";
import { postern } from "postern/express";
import { accounts } from "./accounts.js";
import * as pages from "./pages.js";

// Without POSTERN_SECRET, open forms stop working at a restart.
const gate = createGate({ secret: process.env.POSTERN_SECRET ?? randomBytes(32).toString("hex") });
const captcha = postern(gate);

// A refused form gets a page that keeps what was typed.
const signUp = { action: "signup", onFailure: "challenge" };
// After one success, a mistyped password costs no new challenge: five more tries in ten minutes.
const logIn = { action: "login", remember: { ttl: 600, uses: 5 }, onFailure: "challenge" };
// Members are not asked. A guest who fails is not turned away either: the comment waits for the moderator.
const comment = { action: "comment", skip: (req) => req.user !== undefined, onFailure: "flag" };

const comments = [];
const field = (req, name, max) => (typeof req.body?.[name] === "string" ? req.body[name].slice(0, max) : "");

const app = express();
app.use(captcha);
app.use(express.urlencoded(), accounts.session);
app.get("/style.css", (_req, res) => res.sendFile(fileURLToPath(new URL("style.css", import.meta.url))));

app.get("/", async (req, res) => {
  const published = comments.filter(({ held }) => !held);
  res.send(pages.comments(req.user, published, await captcha.html(req, comment), "held" in req.query));
});

app.post("/comments", captcha.protect(comment), (req, res) => {
  const text = field(req, "text", 2000).trim();
  const held = req.captcha.flagged && req.captcha.reason;
  if (text) comments.push({ id: crypto.randomUUID(), author: req.user?.name ?? "Guest", text, held });
  res.redirect(303, text && held ? "/?held" : "/");
});

for (const [path, title, policy, enter] of [
  ["/signup", "Sign up", signUp, accounts.create],
  ["/login", "Log in", logIn, accounts.verify],
]) {
  app.get(path, async (req, res) => {
    res.send(pages.account(req.user, title, await captcha.html(req, policy), req.query));
  });

  app.post(path, captcha.protect(policy), async (req, res) => {
    const name = field(req, "name", 40).trim();
    const { user, problem } = await enter(name, field(req, "password", 200));
    if (user) return accounts.signIn(res, user).redirect(303, "/");
    // Redirected, so that the next page is rendered with the cookie that this reply may set.
    res.redirect(303, `${path}?${new URLSearchParams({ name, problem })}`);
  });
}

app.post("/logout", (req, res) => accounts.signOut(req, res).redirect(303, "/"));

app.use("/moderation", (req, res, next) => (req.user?.moderator ? next() : res.redirect(303, "/login")));

app.get("/moderation", (req, res) => {
  const waiting = comments.filter(({ held }) => held);
  res.send(pages.moderation(req.user, waiting));
});

app.post("/moderation/:id", (req, res) => {
  const index = comments.findIndex(({ id }) => id === req.params.id);
  if (index >= 0 && field(req, "verdict", 10) === "publish") comments[index].held = false;
  else if (index >= 0) comments.splice(index, 1);
  res.redirect(303, "/moderation");
});

const server = app.listen(Number(process.env.PORT ?? 3000), "127.0.0.1", (error) => {
  if (error) throw error;
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
