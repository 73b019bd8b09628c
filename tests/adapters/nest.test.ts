import { buffer } from "node:stream/consumers";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { PosternGuard, PosternModule, PosternService, Protect } from "../../src/adapters/nest.ts";
import { testGate } from "../support/gates.ts";
import { clientFor, describeBody } from "./client.ts";
import { adapterConformance } from "./conformance.ts";
import { contactFormTests } from "./contact-form.ts";
import { buildExample, importFrom, installExample, serverStarter } from "./example-apps.ts";
import { spellingTests } from "./spellings.ts";

const PLATFORMS = ["express", "fastify"];
const startServer = serverStarter();
const origins = {};
const nest = {};

beforeAll(async () => {
  const folder = await installExample("nest");
  // The build is the compiler, so it also checks the example against Nest's types.
  await buildExample(folder);
  for (const name of ["common", "core", "platform-fastify"]) {
    Object.assign(nest, await importFrom(folder, `@nestjs/${name}`));
  }
  for (const PLATFORM of PLATFORMS) origins[PLATFORM] = await startServer(folder, ["dist/main.js"], { PLATFORM });
}, 600_000);

/** A controller with one route, whose `handler` gets the request and the response. Tests cannot use decorator syntax. */
function controller(onClass, onMethod, handler = () => ({ ran: true })) {
  class Controller {
    handle(request, response) {
      return handler(request, response);
    }
  }
  const { prototype } = Controller;
  nest.Req()(prototype, "handle", 0);
  nest.Res({ passthrough: true })(prototype, "handle", 1);
  Reflect.decorate(onMethod, prototype, "handle", Object.getOwnPropertyDescriptor(prototype, "handle"));
  return Reflect.decorate(onClass, Controller);
}

async function startNest(platform, metadata, prepare = () => {}) {
  const root = Reflect.decorate([nest.Module(metadata)], class {});
  const options = { logger: false, abortOnError: false, forceCloseConnections: true };
  const adapter = platform === "fastify" ? [new nest.FastifyAdapter({ forceCloseConnections: true })] : [];
  const app = await nest.NestFactory.create(root, ...adapter, options);
  onTestFinished(() => app.close());
  prepare(app);
  await app.listen(0, "127.0.0.1");
  return app.getUrl();
}

const subjectOn = (platform) => ({
  header: (request, name) => request.headers[name],
  start({ gate, options, routes }) {
    let captcha = null;
    async function reply(request, response) {
      response.header("set-cookie", "app=1");
      const type = request.headers["content-type"] ?? "";
      const upload = async () =>
        new Response(await buffer(request.raw ?? request), { headers: { "content-type": type } });
      const fields = type.startsWith("multipart") ? await describeBody(await upload()) : request.body;
      return { ran: true, captcha: request.captcha, comment: fields?.comment, file: fields?.file };
    }
    const form = async (request) => ({
      needs: await captcha.needsChallenge(request, routes["/submit"][0]),
      html: await captcha.html(request, routes["/submit"][0]),
    });
    const controllers = Object.entries(routes).map(([path, policies]) =>
      controller([nest.Controller()], [nest.All(path), ...policies.map(Protect)], reply),
    );
    controllers.push(controller([nest.Controller()], [nest.Get("form")], form));
    return startNest(platform, { imports: [PosternModule.forRoot(gate, options)], controllers }, (app) => {
      captcha = app.get(PosternService);
      if (platform === "express") return;
      app
        .getHttpAdapter()
        .getInstance()
        .addContentTypeParser("multipart/form-data", async () => undefined);
    });
  },
});

describe.each(PLATFORMS)("on %s", (platform) => {
  const isExpress = platform === "express";
  adapterConformance("NestJS", subjectOn(platform));
  spellingTests("NestJS", subjectOn(platform), isExpress ? ["/SUBMIT", "/submit/"] : ["/%73ubmit"]);

  contactFormTests("the NestJS example", {
    origin: () => origins[platform],
    refused: ["/contact", "/contact?a", ...(isExpress ? ["/CONTACT", "/contact/"] : ["/%63ontact"])],
    others: { "//contact": 404, ...(isExpress ? { "/%63ontact": 404 } : { "/CONTACT": 404, "/contact/": 404 }) },
  });

  async function open(options, controllers, prepare = undefined) {
    const { gate } = testGate();
    const url = await startNest(platform, { imports: [PosternModule.forRoot(gate, options)], controllers }, prepare);
    const solved = async (action) => ({
      captcha_token: (await gate.issue({ action })).token,
      captcha_answer: "sesame",
    });
    return { ...clientFor(url), solved };
  }

  test.each(["/posts/:id/like", "/api/:version/posts/:id/like"])(
    "only: %s covers a route under the global prefix, in each version",
    async (pattern) => {
      const posts = (path) => controller([nest.Controller({ path: "posts", version: ["1", "2"] })], [nest.Post(path)]);
      const site = await open({ only: { paths: [pattern] } }, [posts(":post/like"), posts(":post/read")], (app) =>
        app.setGlobalPrefix("api").enableVersioning(),
      );
      const paths = ["/api/v1/posts/7/like", "/api/v2/posts/7/like", "/api/v2/posts/7/read"];
      expect(await Promise.all(paths.map(async (path) => (await site.post(path, {})).status))).toEqual([403, 403, 201]);
      expect((await site.post(paths[0], await site.solved())).status).toBe(201);
      expect((await site.get("/captcha")).json.token).toEqual(expect.any(String));
    },
  );

  test("a route's policy replaces its controller's, and the bare guard applies the module's", async () => {
    const onClass = () => [nest.Controller(), Protect({ action: "class" })];
    const site = await open({ action: "module" }, [
      controller(onClass(), [nest.Post("class")]),
      controller(onClass(), [nest.Post("route"), Protect({ action: "route" })]),
      controller([nest.Controller()], [nest.Post("module"), nest.UseGuards(PosternGuard)]),
    ]);
    for (const action of ["class", "route", "module"]) {
      const statusWith = async (issued) => (await site.post(`/${action}`, await site.solved(issued))).status;
      expect([await statusWith(action), await statusWith("other")], action).toEqual([201, 403]);
    }
  });

  test("the global policy calls onFailure once for a request", async () => {
    const onFailure = vi.fn(() => "continue");
    const controllers = [controller([nest.Controller()], [nest.Post("submit")])];
    const site = await open({ onFailure, only: { paths: ["/submit"] } }, controllers);
    expect([(await site.post("/submit", {})).status, onFailure.mock.calls.length]).toEqual([201, 1]);
  });

  test("exception filters see what onFailure throws, and no ordinary refusal", async () => {
    const seen = [];
    const filter = {
      catch(error, host) {
        seen.push(error.message);
        host.switchToHttp().getResponse().status(418).send("Filtered");
      },
    };
    const onFailure = ({ reason }) => Promise.reject(new nest.ForbiddenException(reason));
    const controllers = [
      controller([nest.Controller()], [nest.Post("plain"), Protect()]),
      controller([nest.Controller()], [nest.Post("throws"), Protect({ onFailure })]),
    ];
    const site = await open({}, controllers, (app) => app.useGlobalFilters(filter));
    expect([(await site.post("/plain", {})).status, (await site.post("/throws", {})).status]).toEqual([403, 418]);
    expect(seen).toEqual(["missing"]);
  });
});

test("forRootAsync makes the gate from other providers", async () => {
  const settings = { module: class {}, providers: [{ provide: "path", useValue: "/human" }], exports: ["path"] };
  const settingsFor = async (basePath) => ({ gate: testGate({ basePath }).gate });
  const imports = [PosternModule.forRootAsync({ imports: [settings], inject: ["path"], useFactory: settingsFor })];
  expect((await clientFor(await startNest("express", { imports })).get("/human")).json.kind).toBe("word");
});

test("an app that uses the decorator does not start without the module", async () => {
  const controllers = [controller([nest.Controller()], [nest.Post(), Protect()])];
  await expect(startNest("express", { controllers })).rejects.toThrow("import PosternModule.forRoot()");
});
