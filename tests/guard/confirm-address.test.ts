import { expect, test } from "vitest";
import { testGate } from "../support/gates.ts";
import { ROUTERS } from "./routers.ts";

test.each(["Express 5", "Fastify", "Hono"])(
  "%s serves the challenge page at an address of the site's choice",
  async (name) => {
    const { gate } = testGate();
    const options = { confirm: "/human", only: { paths: ["/report"] } };
    const origin = await ROUTERS[name](gate, options, { method: "GET", pattern: "/report" });
    const page = await fetch(`${origin}/report`);
    expect([page.status, new URL(page.url).pathname]).toEqual([200, "/human"]);

    const body = new URLSearchParams({ captcha_token: (await gate.issue()).token, captcha_answer: "sesame" });
    const { headers } = await fetch(page.url, { method: "POST", body, redirect: "manual" });
    const cookie = headers.get("set-cookie").split(";")[0];
    const back = await fetch(origin + headers.get("location"), { headers: { cookie } });
    expect(back.headers.get("x-ran")).toBe("judged");
  },
);
