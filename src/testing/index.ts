export { answerFor } from "./answer-for.ts";
export type { ConformanceCheck } from "./conformance.ts";
export { enableRobotField, fakeHuman, fakeRobot, fakeScore } from "./fakes.ts";
export { type StoreSubject, storeConformance } from "./store-conformance.ts";
