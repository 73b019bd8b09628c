// What the React and Vue components share.
import { WIDGET } from "../locales/en.ts";
import { holdEarlySubmits } from "../widget/early-submit.ts";
import type { PosternCaptcha, Strings } from "../widget/index.ts";

/** The widget's attributes and text, as props. */
export interface WidgetProps {
  /** The action that the server checks. Default: `default`. */
  action?: string;
  /** The gate's base path or address. Default: `/captcha`. */
  endpoint?: string;
  /** Default: `inline`. */
  mode?: "inline" | "checkbox" | "invisible";
  /** Default: `auto`. */
  theme?: "light" | "dark" | "auto";
  /** Default: `normal`. */
  size?: "normal" | "compact";
  /** Default: the page's language. */
  lang?: string;
  /** Replacements for any of the widget's text. */
  strings?: Partial<Strings>;
  /** The form field. Default: `captcha_token`. */
  name?: string;
  /** The id of the form, if the widget is outside it. */
  form?: string;
  tabIndex?: number;
  disabled?: boolean;
  /** The site, on a standalone server. */
  sitekey?: string;
  /** `include` sends cookies to a gate on another origin. */
  credentials?: "include";
  /** The field that holds a CSRF token. Default: `captcha_csrf`. */
  csrfField?: string;
}

export type CaptchaState = "idle" | "loading" | "working" | "ready" | "checking" | "solved" | "error";

/** Why the widget has no pass to give. `offline` means that the gate, or the widget's code, could not be reached. */
export interface CaptchaError {
  reason: string;
  message: string;
}

/** What a ref to the component holds. It can be used before the widget has loaded. */
export interface CaptchaHandle {
  /** Starts the check if need be, and resolves with the pass. Rejects, with a `reason`, if none can be had. */
  execute(): Promise<string>;
  /** Drops any pass and starts again, or takes up a pass that the server has renewed. */
  reset(pass?: { pass: string; expiresIn: number }): void;
  /** The pass, or "" while there is none. */
  getResponse(): string;
}

interface Listeners {
  solved(pass: string): void;
  expired(): void;
  error(error: CaptchaError): void;
  progress(progress: number): void;
  state(state: CaptchaState): void;
}

export const TAG = "postern-captcha";

const OFFLINE: CaptchaError = { reason: "offline", message: WIDGET.offline };

// The build turns this into an import of the `postern/widget` entry, which bundlers know to have a side effect.
const loadWidget = (): Promise<unknown> => import("../widget/index.ts");

export function attributesOf(props: WidgetProps): Record<string, string | number | undefined> {
  const { action, endpoint, mode, theme, size, lang, name, form, sitekey, credentials } = props;
  return {
    ...{ action, endpoint, mode, theme, size, lang, name, form, sitekey, credentials },
    tabindex: props.tabIndex,
    disabled: props.disabled ? "" : undefined,
    "csrf-field": props.csrfField,
  };
}

/** Loads the widget and passes on its events, until the function that it gives is called. */
export function connect(element: HTMLElement, listeners: Listeners): () => void {
  const connection = new AbortController();
  const { signal } = connection;
  element.addEventListener("postern-solved", ({ detail }) => listeners.solved(detail.pass), { signal });
  element.addEventListener("postern-expired", () => listeners.expired(), { signal });
  element.addEventListener("postern-error", ({ detail }) => listeners.error(detail), { signal });
  element.addEventListener("postern-progress", ({ detail }) => listeners.progress(detail.progress), { signal });
  element.addEventListener("postern-state", ({ detail }) => listeners.state(detail.state as CaptchaState), { signal });
  if (!customElements.get(TAG)) holdEarlySubmits();
  loadWidget().catch(() => signal.aborted || listeners.error({ ...OFFLINE }));
  return () => connection.abort();
}

/** `find` gives the element, which has no methods until the widget has loaded. */
export function handleOf(find: () => Partial<PosternCaptcha> | null | undefined): CaptchaHandle {
  return {
    async execute() {
      const fail = ({ reason, message }: CaptchaError): never => {
        throw Object.assign(new Error(message), { reason });
      };
      await loadWidget().catch(() => fail(OFFLINE));
      return find()?.execute?.() ?? fail({ reason: "missing", message: WIDGET.missing });
    },
    reset(pass) {
      const reset = (): void => find()?.reset?.(pass);
      if (find()?.reset) reset();
      // `connect` reports a failure to load.
      else if (pass) loadWidget().then(reset, () => {});
    },
    getResponse: () => find()?.getResponse?.() ?? "",
  };
}
