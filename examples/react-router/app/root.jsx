import { Links, Outlet, Scripts } from "react-router";
import "../../contact/style.css";

export default function Root() {
  return (
    <html lang="en">
      <head>
        <meta charSet="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>Postern with React Router</title>
        <link rel="icon" href="data:," />
        <Links />
      </head>
      <body>
        <main>
          <h1>Postern with React Router</h1>
          <Outlet />
        </main>
        <Scripts />
      </body>
    </html>
  );
}
