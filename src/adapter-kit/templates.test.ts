import { expect, test } from "vitest";
import { testGate } from "../../tests/support/gates.ts";
import { createGuard } from "../guard/index.ts";
import { templateHelpers } from "./templates.ts";

test("a form's options hold both its route's policy and those of gate.html, a renewed pass included", async () => {
  const { gate } = testGate();
  const { html } = templateHelpers(gate, createGuard(gate), {}, (request) => [request, {}]);
  const request = new Request("http://app.test/");
  const verdict = await gate.verify({ ...(await gate.issue({ action: "login" })), answer: "sesame", action: "login" });
  const pass = await verdict.renew();
  const markup = await html(request, { action: "login", remember: 60, theme: "dark", pass });
  for (const part of ['action="login"', 'theme="dark"', `value="${pass.pass}"`]) expect(markup).toContain(part);
  await expect(html(request, { thme: "dark" })).rejects.toThrow('"thme"');
});
