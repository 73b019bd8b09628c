// Run from the checkout: node examples/vue/server.js
import { createSSRApp } from "vue";
import { renderToString } from "vue/server-renderer";
import { serveGuestbook } from "../guestbook/serve.js";
import { App } from "./app.js";

await serveGuestbook({
  title: "Vue guestbook",
  render: () => renderToString(createSSRApp(App)),
  client: new URL("client.js", import.meta.url),
  // The build of Vue that compiles templates in the browser, so that this example needs no plug-in.
  alias: { vue: "vue/dist/vue.esm-browser.js" },
});
