export { type NodeCaptcha, type NodeHandler, type NodeRequest, postern } from "../adapters/node-http.ts";
export type { Config } from "./config/config.ts";
export { type LoadConfigOptions, loadConfig } from "./config/load-config.ts";
export { loadAsn } from "./load-asn.ts";
export { loadFont } from "./load-font.ts";
export { type ImagePoolOptions, imagePool } from "./pool/image-pool.ts";
export { type LoadQuestionsOptions, loadQuestions } from "./questions/load-questions.ts";
