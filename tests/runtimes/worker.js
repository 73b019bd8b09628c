import { exercise } from "./program.js";

export default {
  async fetch(request) {
    if (request.method === "HEAD") return new Response();
    try {
      return Response.json({ ...(await exercise()), nodeGlobals: "process" in globalThis || "Buffer" in globalThis });
    } catch (error) {
      return Response.json({ error: error.stack });
    }
  },
};
