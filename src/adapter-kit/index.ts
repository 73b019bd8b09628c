// What a framework's adapter needs beside `createGuard`. Our own adapters use nothing else.
export { type PeerSocket, peerAddress } from "../core/address.ts";
export { type BodySource, withBodySource } from "../http/body/read.ts";
export { applyDecision } from "./apply-decision.ts";
export { type NodeGuard, nodeGuard } from "./node-guard.ts";
export { type NodeView, uploadPlaceholder } from "./node-request.ts";
export { type TemplateHelpers, templateHelpers } from "./templates.ts";
