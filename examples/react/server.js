// Run from the checkout: npx tsx examples/react/server.js
import { createElement } from "react";
import { renderToString } from "react-dom/server";
import { serveGuestbook } from "../guestbook/serve.js";
import { App } from "./app.jsx";

await serveGuestbook({
  title: "React guestbook",
  render: () => renderToString(createElement(App)),
  client: new URL("client.jsx", import.meta.url),
});
