import { createGate } from "postern";
import { postern, sharedGate } from "postern/next";

// Made at the first request, so the build needs no secret, and once for all the copies of this module.
const gate = sharedGate("main", () => createGate({ trustProxy: 1 }));

export const captcha = postern(gate);
