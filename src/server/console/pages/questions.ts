import { html } from "hono/html";
import { sizeText } from "../../../node/read-text.ts";
import { asksQuestions } from "../../sites/challenges.ts";
import { MAX_QUESTION_BYTES, MAX_QUESTIONS } from "../../sites/questions.ts";
import type { Site } from "../../sites/site.ts";
import type { ConsoleContext } from "../context.ts";
import type { Values } from "../site-forms.ts";
import { alert, csrfField, type Html, input, saveBar, select, textarea } from "./controls.ts";
import { declaredNotice, sitePage, sitePath } from "./layout.ts";
import { fieldOf } from "./policy-fields.ts";

const MERGES = { add: "Add its questions to the list", replace: "Replace the list" };
const SIZE = sizeText(MAX_QUESTION_BYTES);
const EXAMPLE = "Which river runs through our town? | Avon | the Avon";

function listSection({ questionCount, declared }: Site, values: Values): Html {
  const count = `${questionCount.toLocaleString("en")} ${questionCount === 1 ? "question" : "questions"}`;
  const hint = `One on a line: the question, then each right answer after a | or a tab. Up to ${MAX_QUESTIONS.toLocaleString("en")} questions and ${SIZE}.`;
  const locked = declared && "readonly";
  const box = html`rows="10" wrap="off" placeholder="${EXAMPLE}" ${locked}`;
  return html`<section class="card"><h2>Your own questions</h2>
    <p>${questionCount > 0 ? `This site has ${count}.` : "This site has none, so it asks generated questions in English."}</p>
    ${textarea({ name: "questions", label: "Questions and answers", value: values.questions, hint, attributes: box })}
    <div class="pair">
      ${input(fieldOf(values, "questionLanguage", { hint: "For screen readers, such as en or pt-BR.", attributes: html`${locked}` }))}
    </div>
  </section>`;
}

function uploadSection(values: Values): Html {
  const file = html`type="file" accept=".csv,.tsv,.tab,.txt,.yml,.yaml,.json,.jsonc"
    data-max-size="${MAX_QUESTION_BYTES}" data-too-large="The file is larger than the limit of ${SIZE}."`;
  const hint = `CSV or TSV with “question” and “answer” columns, YAML or JSON, up to ${SIZE}. It is read when you save.`;
  return html`<section class="card"><h2>Upload a file</h2>
    ${input({ name: "file", label: "File", hint, attributes: file })}
    ${select({ name: "merge", label: "What to do with it", value: values.merge }, MERGES)}
    ${input(fieldOf(values, "encoding", { hint: "Such as windows-1251. Not needed for Unicode or Windows-1252." }))}
    ${input({ name: "environment", label: "Environment", value: values.environment, hint: "Only for a textcaptcha.yml: the section to read." })}
  </section>`;
}

/** `values` is what is stored, or with a `problem` what was sent. */
export function questionsPage(c: ConsoleContext, site: Site, values: Values, problem?: string): Html {
  const path = sitePath(site);
  const unused = html`<p class="notice warn">This site asks no questions now. Choose “Question” as its kind or as an
    alternative under <a href="${path}">Settings</a>.</p>`;
  // A browser does not let a page fill in a file field.
  const again = c.var.upload ? " Nothing was saved; choose the file again." : "";
  const form = html`<form class="stack" method="post" action="${path}/questions" enctype="multipart/form-data" autocomplete="off">
    ${alert(problem && problem + again)} ${csrfField(c)}
    <div class="columns">${listSection(site, values)} ${uploadSection(values)}</div>
    ${saveBar("Save questions")}
  </form>`;
  const content = html`${declaredNotice(site)} ${!asksQuestions(site.settings) && unused}
    ${site.declared ? listSection(site, values) : form}`;
  return sitePage(c, site, "Questions", content);
}
