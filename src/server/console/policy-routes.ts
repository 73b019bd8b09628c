import { Hono } from "hono";
import { systemRandom } from "../../core/random.ts";
import type { Challenge, Question } from "../../index.ts";
import { STYLE_NAMES } from "../sites/catalogue.ts";
import { createKind } from "../sites/challenges.ts";
import { MAX_QUESTION_BYTES, questionsAsText, readSiteQuestions, readTypedQuestions } from "../sites/questions.ts";
import { DIFFICULTIES } from "../sites/settings.ts";
import type { Site } from "../sites/site.ts";
import type { ConsoleContext, ConsoleEnv } from "./context.ts";
import { actionsPage } from "./pages/actions.ts";
import { sitePath } from "./pages/layout.ts";
import { questionsPage } from "./pages/questions.ts";
import { actionInput, actionValues, mistake } from "./site-forms.ts";
import { changed, siteHandlers } from "./site-handlers.ts";

/** Well over a full list and a full file, so that one which is too large is refused with the form still filled in. */
const QUESTIONS_FORM = 8 * MAX_QUESTION_BYTES;

/** The questions that were typed, those of the uploaded file, or both. */
async function sentQuestions({ var: { form, upload } }: ConsoleContext): Promise<Question[]> {
  const typed = upload && form.merge === "replace" ? [] : readTypedQuestions(form.questions ?? "");
  if (!upload) return typed;
  const file = { name: upload.name, bytes: new Uint8Array(await upload.arrayBuffer()) };
  const options = { encoding: form.encoding?.trim() || undefined, environment: form.environment?.trim() || undefined };
  return [...typed, ...(await readSiteQuestions(file, options))];
}

async function saveQuestions(c: ConsoleContext, site: Site): Promise<Site> {
  const settings = { ...site.settings, questionLanguage: c.var.form.questionLanguage?.trim() || undefined };
  return c.var.services.repository.update(site.key, { ...site, settings, questions: await sentQuestions(c) });
}

/** A site's own questions, its actions, and samples of the picture styles. The caller requires the session. */
export function policyRoutes(): Hono<ConsoleEnv> {
  const app = new Hono<ConsoleEnv>();
  const routes = siteHandlers(app);

  routes.get("/questions", async (c, site) => {
    const questions = questionsAsText(await c.var.services.repository.questions(site));
    return c.html(questionsPage(c, site, { questions, questionLanguage: site.settings.questionLanguage }));
  });
  routes.change(
    "/questions",
    async (c, site) => {
      const saved = await saveQuestions(c, site).catch(mistake);
      if (typeof saved === "string") return c.html(questionsPage(c, site, c.var.form, saved), 400);
      await changed(c, "changed", site);
      return c.redirect(`${sitePath(site)}/questions?done=questions`, 303);
    },
    QUESTIONS_FORM,
  );

  async function saveActions(c: ConsoleContext, site: Site, actions: object[]): Promise<Response> {
    const settings = { ...site.settings, actions };
    const saved = await c.var.services.repository.update(site.key, { ...site, settings }).catch(mistake);
    if (typeof saved === "string") return c.html(actionsPage(c, site, c.var.form, saved), 400);
    await changed(c, "changed", site);
    return c.redirect(`${sitePath(site)}/actions?done=actions`, 303);
  }

  routes.get("/actions", (c, site) => {
    const action = site.settings.actions.find(({ name }) => name === c.req.query("edit"));
    return c.html(actionsPage(c, site, action ? actionValues(action) : {}));
  });
  routes.change("/actions", (c, site) => {
    const actions: object[] = [...site.settings.actions];
    const index = site.settings.actions.findIndex(({ name }) => name === c.var.form.editing);
    actions[index < 0 ? actions.length : index] = actionInput(c.var.form);
    return saveActions(c, site, actions);
  });
  routes.change("/actions/remove", (c, site) => {
    const others = site.settings.actions.filter(({ name }) => name !== c.var.form.remove);
    return saveActions(c, site, others);
  });

  app.get("/picture", async (c, next) => {
    const style = STYLE_NAMES.find((name) => name === c.req.query("style"));
    const difficulty = DIFFICULTIES.find((name) => name === c.req.query("difficulty"));
    if (!style || !difficulty) return next();
    const [kind, random] = [createKind("image", difficulty, { style }) as Required<Challenge>, systemRandom()];
    const { state } = await kind.create({ random, action: "sample", locale: "en", theme: "light" });
    const { type, bytes } = await kind.image(state, { random });
    return c.body(bytes as Uint8Array<ArrayBuffer>, 200, { "content-type": type });
  });

  return app;
}
