import { serve } from "@hono/node-server";
import { createDemo } from "./demo/app.ts";

const port = Number(process.env.PORT || 3000);
serve({ fetch: createDemo().app.fetch, port, hostname: "127.0.0.1" }, (address) => {
  console.log(`Postern demo: http://127.0.0.1:${address.port}/`);
}).on("error", (error) => {
  console.error(`Cannot listen on port ${port}: ${error.message}. Set PORT to another.`);
  process.exitCode = 1;
});
