"use client";

import {
  type CSSProperties,
  createElement,
  type ForwardRefExoticComponent,
  forwardRef,
  type RefAttributes,
  useEffect,
  useImperativeHandle,
  useRef,
} from "react";
import type { PosternCaptcha } from "../widget/index.ts";
import {
  attributesOf,
  type CaptchaError,
  type CaptchaHandle,
  type CaptchaState,
  connect,
  handleOf,
  TAG,
  type WidgetProps,
} from "./component.ts";

export type { CaptchaError, CaptchaHandle, CaptchaState };

export interface CaptchaProps extends WidgetProps {
  id?: string;
  className?: string;
  style?: CSSProperties;
  onSolved?: (pass: string) => void;
  onExpired?: () => void;
  onError?: (error: CaptchaError) => void;
  /** Gets a number from 0 to 1. */
  onProgress?: (progress: number) => void;
  onState?: (state: CaptchaState) => void;
}

// Keeps React away from the widget's fields, which are there before hydration if another widget loaded first.
// It is one object because React 19 empties the element whenever it gets a new one.
const NO_CHILDREN = { __html: "" };

function setAttribute(element: Element | null, name: string, value: string | undefined): void {
  if (value === undefined) element?.removeAttribute(name);
  else element?.setAttribute(name, value);
}

/** The widget, for React 18 and 19. Inside a form, it adds the pass to the form's fields. */
export const Captcha: ForwardRefExoticComponent<CaptchaProps & RefAttributes<CaptchaHandle>> = forwardRef(
  function Captcha(props: CaptchaProps, ref) {
    // React 19 would assign `form` and `lang` as properties: one is read-only, and the other cannot be unset.
    const { form, lang, strings, ...rendered } = props;
    const element = useRef<PosternCaptcha>(null);
    const latest = useRef(props);
    // By content, so that an object written inline does not redraw the widget at each render.
    const text = JSON.stringify(strings ?? {});

    useImperativeHandle(ref, () => handleOf(() => element.current), []);
    useEffect(() => {
      latest.current = props;
    });
    useEffect(() => setAttribute(element.current, "form", form), [form]);
    useEffect(() => setAttribute(element.current, "lang", lang), [lang]);
    useEffect(() => {
      if (element.current) element.current.strings = JSON.parse(text);
    }, [text]);
    useEffect(() => {
      if (!element.current) return;
      return connect(element.current, {
        solved: (pass) => latest.current.onSolved?.(pass),
        expired: () => latest.current.onExpired?.(),
        error: (error) => latest.current.onError?.(error),
        progress: (progress) => latest.current.onProgress?.(progress),
        state: (state) => latest.current.onState?.(state),
      });
    }, []);

    // React 18 does not translate `className` on a custom element.
    const given = Object.entries({ ...attributesOf(rendered), id: props.id, class: props.className });
    return createElement(TAG, {
      ...Object.fromEntries(given.filter(([, value]) => value !== undefined)),
      ref: element,
      style: props.style,
      suppressHydrationWarning: true,
      dangerouslySetInnerHTML: NO_CHILDREN,
    });
  },
);
