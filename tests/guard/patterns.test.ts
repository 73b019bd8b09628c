import { describe, expect, test } from "vitest";
import { createGuard } from "../../src/index.ts";
import { rawRequest } from "../adapters/client.ts";
import { testGate } from "../support/gates.ts";
import { ROUTERS } from "./routers.ts";

const { gate } = testGate();

async function isGuarded(options, path) {
  const request = new Request(`http://app.test${path}`, { method: "POST" });
  return (await createGuard(gate, options).handle(request)).response !== undefined;
}
const guardedOf = async (options, paths) => {
  const guarded = await Promise.all(paths.map((path) => isGuarded(options, path)));
  return paths.filter((_, index) => guarded[index]);
};

test.each([
  ["/api/*splat", ["/api/a", "/api/a/b"], ["/apis", "/other"]],
  ["/api/{*splat}", ["/api/", "/api/a/b"], ["/apis"]],
  ["/api/**", ["/api", "/api/a/b"], ["/apis"]],
  ["/api/**:rest", ["/api/a/b"], ["/apis"]],
  ["/api/:path*", ["/api", "/api/a", "/api/a/b"], ["/apis"]],
  ["/api/:path+", ["/api/a", "/api/a/b"], ["/api"]],
  ["/signup{/:plan}", ["/signup", "/signup/pro"], ["/signup/pro/x", "/signups"]],
  ["/signup/:plan?", ["/signup", "/signup/pro"], ["/signup/pro/x"]],
  ["/:lang?", ["/", "/de"], ["/de/x"]],
  ["/trips/:from-:to", ["/trips/a-b"], ["/trips/a"]],
  ["/files/:name{.:ext}", ["/files/a", "/files/a.txt"], ["/files"]],
  ["/posts/$id", ["/posts/7", "/posts/$id"], ["/posts"]],
  ["/posts/:id.json", ["/posts/7.json"], ["/posts/7"]],
  ["/c++/post", ["/c++/post"], ["/contact/post"]],
  ["/wiki/Go_(game)", ["/wiki/Go_(game)"], ["/wiki/Go"]],
  ["/v1/users:batch", ["/v1/users:batch"], ["/v1/users"]],
  ["/hello!", ["/hello!"], ["/hello"]],
  ["/caf%C3%A9", ["/café", "/CAF%C3%89"], ["/cafe"]],
  ["*.php", ["/a/b.php"], ["/a/b.html"]],
  ["/login/", ["/login", "/login/"], ["/logins"]],
])("only %s guards %j and not %j", async (pattern, guarded, open) => {
  expect(await guardedOf({ only: { paths: [pattern] } }, [...guarded, ...open])).toEqual(guarded);
});

test.each([
  ["/hooks/*", ["/hooks", "/hooks/a/b"], ["/HOOKS/a", "/%68ooks/a", "/hooksmith"]],
  ["/hooks{/:name}", ["/hooks", "/hooks/git"], ["/hooks/git/x", "/hooks/git/"]],
  ["/v1/users:batch", ["/v1/users:batch"], ["/v1/users:delete"]],
  ["/a*z", ["/abcz"], ["/abc"]],
  ["/odata/$batch", ["/odata/$batch"], ["/odata/users"]],
])("except %s spares %j and not %j", async (pattern, spared, guarded) => {
  expect(await guardedOf({ except: { paths: [pattern] } }, [...spared, ...guarded])).toEqual(guarded);
});

describe.each(["only", "except"])("%s", (option) => {
  test.each([
    ["/posts/:id{[0-9]+}", "a parameter with a regular expression"],
    ["/posts/:id(\\d+)", "a parameter with a regular expression"],
    ["/files/:name{.+}", "a parameter with a regular expression"],
    ["/posts/[id]", "a parameter in brackets"],
    ["/posts/{id}/edit", "a parameter in brackets"],
    ["/posts/<int:id>", "a parameter in brackets"],
    ["/(auth)/login", "a group in parentheses"],
    ["/login?step=2", "a query"],
    ["/colou?r", "a query"],
    ["/login#form", "a query"],
    ["/a|/b", "part of a regular expression"],
    ["/a{/b", "an unmatched brace"],
  ])("refuses %s at construction", (pattern, cause) => {
    const message = `"${option}.paths" cannot use "${pattern}", which has ${cause}`;
    expect(() => createGuard(gate, { [option]: { paths: [pattern] } })).toThrow(message);
  });
});

test("except refuses a wildcard that could be a name or a suffix", () => {
  expect(() => createGuard(gate, { except: { paths: ["/*json"] } })).toThrow("a named wildcard");
});

test.each([
  ["Express 5", "/posts/:id/comments", "/posts/7%2Fx/comments/"],
  ["Express 4", "/posts/:id/comments", "/posts/7%2Fx/comments/"],
  ["Express 4", "/posts/:id", "/POSTS/;/"],
  ["Express 4", "/ab+c", "/abbc"],
  ["Fastify", "/posts/:id/comments", "/posts//comments"],
  ["Fastify, lenient", "/kick", "/%E2%84%AAick"],
  ["Hono", "/users/:user-id", "/users/7"],
])("%s runs %s for %s, and so it is guarded", async (router, pattern, path) => {
  const url = await ROUTERS[router](
    gate,
    { only: { paths: [pattern] }, onFailure: "flag" },
    { method: "POST", pattern },
  );
  expect((await rawRequest(url, { method: "POST", path })).headers["x-ran"]).toBe("judged");
});
