import type { Awaitable } from "../core/challenge.ts";
import { tag } from "../core/markup.ts";
import type { OptionChecker } from "../core/options.ts";
import { digest } from "../gate/bindings.ts";
import type { Client } from "../gate/client.ts";
import type { Sealer } from "../gate/sealer.ts";

export const CSRF_FIELD = "captcha_csrf";
export const CSRF_HEADER = "captcha-csrf";

export interface CsrfContext {
  client: Client;
  request?: Request;
}

/** A site's own parts. `get` and `validate` come as a pair. */
export interface CsrfOptions {
  /** The hidden field's name. Default: `captcha_csrf`. */
  field?: string;
  get?(context: CsrfContext): Awaitable<string>;
  validate?(token: string, context: CsrfContext): Awaitable<boolean>;
  /** The field's markup. Give "" if the form has the field already. */
  render?(token: string): string;
}

export interface Csrf {
  field: string;
  markup(context: CsrfContext): Promise<string>;
  /** Whether all of `copies` are one and the same valid token. */
  accepts(copies: unknown[], context: CsrfContext): Promise<boolean>;
}

/** Leaves out what the gate has added to a client for its own use. */
const publicContext = ({ client: { ip, userAgent, session }, request }: CsrfContext): CsrfContext => ({
  client: { ip, userAgent, session },
  request,
});

function sessionTokens(sealer: Sealer): Required<Pick<CsrfOptions, "get" | "validate">> {
  return {
    get({ client: { session } }) {
      if (!session) throw new TypeError("gate.html(): CSRF tokens need a session. Pass client.session, or request");
      return sealer.seal("csrf", digest(session)).token;
    },
    validate(token, { client: { session } }) {
      const opened = sealer.open(token);
      return opened?.purpose === "csrf" && !!session && opened.text === digest(session);
    },
  };
}

export function resolveCsrf(given: CsrfOptions | boolean, sealer: Sealer, check: OptionChecker): Csrf | undefined {
  if (given === false) return undefined;
  const options = given === true ? {} : given;
  check.keys(options, ["field", "get", "validate", "render"], "csrf");
  for (const part of ["get", "validate", "render"] as const) check.callback(`csrf.${part}`, options[part]);
  if (!options.get !== !options.validate) check.fail("csrf", 'needs both "get" and "validate", or neither');
  const field = check.text("csrf.field", options.field ?? CSRF_FIELD);
  const builtIn = sessionTokens(sealer);
  const { get = builtIn.get, validate = builtIn.validate } = options;
  const { render = (value) => tag("input", { type: "hidden", name: field, value }) } = options;

  return {
    field,
    markup: async (context) => render(await get(publicContext(context))),
    async accepts([token, ...others], context) {
      if (typeof token !== "string" || token === "" || others.some((other) => other !== token)) return false;
      return (await validate(token, publicContext(context))) === true;
    },
  };
}
