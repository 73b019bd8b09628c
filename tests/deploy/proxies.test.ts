import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { request } from "node:https";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ANSWERABLE, earnPass, installation } from "../server/processes.ts";
import { makeCertificate } from "../support/certificate.ts";
import { describeWith, findProgram } from "../support/programs.ts";
import { freePort, start, tempFolder } from "../support/run.ts";

const HOST = "captcha.example.com";

/** A file of deploy/ with this machine's ports and paths. Fails if the file no longer has one of the texts. */
const adapted = (name, replacements) =>
  replacements.reduce(
    (text, [from, to]) => {
      expect(text).toContain(from);
      return text.replaceAll(from, to);
    },
    readFileSync(join("deploy", name), "utf8"),
  );

const PROXIES = {
  nginx: {
    program: findProgram("nginx", "/usr/sbin/nginx"),
    configure(folder, { http, https, upstream }) {
      const site = adapted("nginx.conf", [
        ["127.0.0.1:3000", upstream],
        ["listen 80", `listen 127.0.0.1:${http}`],
        ["listen 443", `listen 127.0.0.1:${https}`],
        [`/etc/letsencrypt/live/${HOST}`, folder],
        ["/var/log/nginx", folder],
      ]);
      const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
        (use) => `${use}_temp_path ${folder};`,
      );
      const main = `daemon off; master_process off; pid ${folder}/pid; events {} http { ${temporary.join(" ")}\n${site} }`;
      writeFileSync(join(folder, "nginx.conf"), main);
      return ["-e", "stderr", "-c", join(folder, "nginx.conf")];
    },
  },
  Caddy: {
    program: findProgram("caddy"),
    configure(folder, { http, https, upstream }) {
      const globals = `admin off\nhttp_port ${http}\nhttps_port ${https}\ndefault_bind 127.0.0.1\nlocal_certs\nskip_install_trust`;
      const text = adapted("Caddyfile", [
        ["127.0.0.1:3000", upstream],
        ["\n{\n", `\n{\n${globals}\n`],
        [`${HOST} {`, `${HOST} {\ntls ${folder}/fullchain.pem ${folder}/privkey.pem`],
      ]);
      writeFileSync(join(folder, "Caddyfile"), text);
      return ["run", "--config", join(folder, "Caddyfile")];
    },
  },
};

for (const [name, { program, configure }] of Object.entries(PROXIES)) {
  describeWith(program && findProgram("openssl"), name, `the file for ${name}`, () => {
    test("serves over TLS, limits each visitor by their own address, and logs no secret", async () => {
      const [folder, http, https] = [tempFolder(), await freePort(), await freePort()];
      const { serve, addSite } = installation({
        POSTERN_SECRET: ANSWERABLE.POSTERN_SECRET,
        POSTERN_PUBLIC_URL: `https://${HOST}`,
        POSTERN_TRUST_PROXY: "127.0.0.1",
        POSTERN_RATE_LIMIT_CHALLENGES: "1",
        POSTERN_RATE_LIMIT_WINDOW: "600",
      });
      const [site, server] = [await addSite(), await serve()];
      const { certificate } = await makeCertificate(folder, `DNS:${HOST}`);
      const env = { HOME: folder, XDG_DATA_HOME: folder, XDG_CONFIG_HOME: folder };
      const proxy = start(program, configure(folder, { http, https, upstream: new URL(server.url).host }), { env });
      onTestFinished(() => proxy.stop("SIGKILL"));

      const tls = { host: "127.0.0.1", port: https, servername: HOST, ca: readFileSync(certificate) };
      async function ask(path, { headers, body, ...options } = {}) {
        const method = body ? "POST" : "GET";
        const sent = request({ ...tls, path, method, agent: false, headers: { host: HOST, ...headers }, ...options });
        const [reply] = await once(sent.end(body), "response");
        return { status: reply.statusCode, headers: reply.headers, text: (await reply.toArray()).join("") };
      }
      const ready = await proxy.until(() => ask("/readyz"));
      expect([ready.status, ready.headers["strict-transport-security"]]).toEqual([200, "max-age=31536000"]);
      expect((await ask("/metrics")).status).toBe(404);
      const [plain] = await once(
        get({ host: "127.0.0.1", port: http, path: "/console", headers: { host: HOST } }),
        "response",
      );
      expect([plain.resume().statusCode, plain.headers.location]).toEqual([308, `https://${HOST}/console`]);

      const challenge = async (localAddress, headers) =>
        (await ask(`/captcha?sitekey=${site.siteKey}`, { localAddress, headers })).status;
      expect(await challenge("127.0.0.2")).toBe(200);
      expect(await challenge("127.0.0.2", { "x-forwarded-for": "192.0.2.1" })).toBe(429);
      expect(await challenge("127.0.0.3")).toBe(200);

      const body = `secret=${site.secret}&response=${await earnPass(server, site)}`;
      const headers = { "content-type": "application/x-www-form-urlencoded" };
      expect(JSON.parse((await ask("/recaptcha/api/siteverify", { headers, body })).text).success).toBe(true);
      expect(JSON.parse((await ask(`/recaptcha/api/siteverify?${body}`)).text).success).toBe(false);
      await server.stop();
      expect((await ask(`/recaptcha/api/siteverify?${body}`)).status).toBe(502);

      await proxy.stop();
      const files = readdirSync(folder).filter((file) => file.endsWith(".log"));
      const logs = proxy.output() + files.map((file) => readFileSync(join(folder, file), "utf8")).join("");
      expect(logs).toContain("502");
      expect(logs).not.toContain(site.secret);
    });
  });
}
