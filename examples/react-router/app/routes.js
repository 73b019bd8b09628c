import { index, route } from "@react-router/dev/routes";

export default [index("contact.jsx"), route("captcha/*", "captcha-routes.js")];
