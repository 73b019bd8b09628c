import type { Question } from "../../challenges/question/types.ts";
import { readEnv } from "../../core/environment.ts";
import { TextProblem } from "../read-text.ts";
import { checkName, isAnswerName, nameOf, toQuestion } from "./entry.ts";
import type { Entry, Mapping, Tree } from "./tree.ts";

/** Finds the questions in a YAML or JSON document: a list, a plain map, or environment sections. */
export function readDocument(root: Tree, environment: string | undefined): Question[] {
  if (root.kind !== "map") return readQuestions(root, false);
  const questions = field(root, "questions");
  if (questions) return readQuestions(questions, field(root, "api_key") !== undefined);
  const sections = root.entries.filter(({ value }) => value.kind === "map");
  if (field(root, "question") || sections.length === 0) return readQuestions(root, false);
  if (sections.some(questionsOf)) return readSections(sections, environment);
  throw new TextProblem('expected an answer, a list of answers, or a section with "questions"', sections[0].line);
}

function field(map: Mapping, name: string): Tree | undefined {
  const [first, second] = map.entries.filter(({ key }) => nameOf(key) === name);
  if (second) throw new TextProblem(`"${name}" appears twice`, second.line);
  return first?.value;
}

function questionsOf({ value }: Entry): Tree | undefined {
  return value.kind === "map" ? field(value, "questions") : undefined;
}

function readSections(sections: Entry[], environment: string | undefined): Question[] {
  const read = (section: Entry): Question[] => {
    const questions = questionsOf(section);
    if (!questions) throw new TextProblem(`the section "${section.key}" has no "questions"`, section.line);
    return readQuestions(questions, true);
  };
  const wanted = environment ?? readEnv("NODE_ENV");
  const [chosen, again] = wanted ? sections.filter(({ key }) => nameOf(key) === nameOf(wanted)) : [];
  if (again) throw new TextProblem(`the section "${again.key}" appears twice`, again.line);
  if (chosen) return read(chosen);

  const names = sections
    .slice(0, 10)
    .map(({ key }) => key)
    .join(", ");
  if (environment) throw new TextProblem(`there is no section "${environment}", only: ${names}`);
  const [first, ...others] = sections.filter(questionsOf);
  const questions = read(first);
  const shared = questionsOf(first);
  const expected = JSON.stringify(questions);
  const odd = others.find((other) => questionsOf(other) !== shared && JSON.stringify(read(other)) !== expected);
  if (!odd) return questions;
  throw new TextProblem(
    `the sections (${names}) hold different questions. Choose one with the "environment" option or NODE_ENV`,
    odd.line,
  );
}

function readQuestions(tree: Tree, textcaptcha: boolean): Question[] {
  return (tree.kind === "list" ? tree.items : [tree]).flatMap((item) => {
    if (item.kind === "text" && item.text === "") return [];
    if (item.kind !== "map") throw new TextProblem("expected a question with its answers", item.line);
    const isRecord = item.entries.some(({ key }) => nameOf(key) === "question" || isAnswerName(key));
    if (isRecord) return readRecord(item, textcaptcha);
    // Otherwise { q: ..., a: ... } would pass as two questions named "q" and "a".
    if (tree.kind === "list" && item.entries.length > 1) {
      throw new TextProblem('expected the keys "question" and "answers"', item.line);
    }
    return readPlainMap(item);
  });
}

function readRecord(record: Mapping, textcaptcha: boolean): Question {
  const question = field(record, "question");
  if (question && question.kind !== "text") throw new TextProblem("the question must be text", question.line);
  const answers = record.entries.flatMap(({ key, line, value }) => {
    checkName(key, line);
    if (!isAnswerName(key)) return [];
    if (value.kind !== "text" || nameOf(key) !== "answers" || !value.text.includes(",")) return texts(value);
    if (textcaptcha) return value.text.split(",");
    throw new TextProblem('this comma is ambiguous. Write several answers as a list, or one under "answer"', line);
  });
  if (textcaptcha && [question?.text, ...answers].some((text) => text?.includes("<%"))) {
    throw new TextProblem("embedded Ruby is not run. Write the text itself", record.line);
  }
  return toQuestion(question?.text ?? "", answers, record.line);
}

function readPlainMap(map: Mapping): Question[] {
  const seen = new Map<string, number>();
  return map.entries.map(({ key, line, value }) => {
    if (seen.has(key)) throw new TextProblem(`this question is already on line ${seen.get(key)}`, line);
    seen.set(key, line);
    return toQuestion(key, texts(value), line);
  });
}

function texts(value: Tree): string[] {
  return (value.kind === "list" ? value.items : [value]).map((item) => {
    if (item.kind !== "text") throw new TextProblem("an answer must be text. Put it in quotes", item.line);
    return item.text;
  });
}
