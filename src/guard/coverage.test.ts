import fc from "fast-check";
import { expect, test } from "vitest";
import { optionChecker } from "../core/options.ts";
import { coverageOf, PREFLIGHT } from "./coverage.ts";

const covers = (policy, method, ...paths) =>
  coverageOf(policy, true, optionChecker("test"))({ paths })?.(method) ?? false;

test.each([
  "/login",
  "/LOGIN",
  "/login/",
  "//login",
  "/%6cogin",
  "/login;x=1",
  "/posts/7/comments",
  "/admin",
  "/admin/a/b",
])("only covers %s", (path) =>
  expect(covers({ only: { paths: ["/login", "/posts/:id/comments", "/admin/*"] } }, "POST", path)).toBe(true),
);

test("only leaves other paths alone, and reads unless they are named", () => {
  const only = { paths: ["/login", /^\/v\d$/g] };
  expect(["/logins", "/v1", "/v1"].map((path) => covers({ only }, "POST", path))).toEqual([false, true, true]);
  expect(["GET", "HEAD", PREFLIGHT].map((method) => covers({ only }, method, "/login"))).toEqual([false, false, false]);
  expect(covers({ only: { methods: ["get"] } }, "HEAD", "/")).toBe(true);
});

test("except spares a path only if every spelling of it agrees", () => {
  const policy = { except: { paths: ["/hooks/*"] } };
  expect(covers(policy, "POST", "/hooks/git")).toBe(false);
  expect(covers(policy, "POST", "/hooks/git", "/users/../hooks/git")).toBe(true);
  expect(covers(policy, "POST", "/hooksmith")).toBe(true);
});

test("no path makes matching throw", () => {
  const policy = { only: { paths: ["/a(b/*"] } };
  fc.assert(fc.property(fc.string(), (tail) => void expect(covers(policy, "POST", `/a(b/${tail}`)).toBe(true)));
});

test("a colon amid a segment is a parameter in `only`, and a letter in `except`", () => {
  const paths = ["/v:version/pay"];
  expect(covers({ only: { paths } }, "POST", "/v2/pay")).toBe(true);
  expect(covers({ except: { paths } }, "POST", "/v2/pay")).toBe(true);
  expect(covers({ except: { paths } }, "POST", "/v:version/pay")).toBe(false);
});
