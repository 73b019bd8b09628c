export { type NodeCaptcha, type NodeHandler, type NodeRequest, postern } from "../adapters/node-http.ts";
export { loadFont } from "./load-font.ts";
export { type ImagePoolOptions, imagePool } from "./pool/image-pool.ts";
export { type LoadQuestionsOptions, loadQuestions } from "./questions/load-questions.ts";
