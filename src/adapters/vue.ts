import { defineComponent, h, onBeforeUnmount, onMounted, type PropType, shallowRef, watchPostEffect } from "vue";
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

export type { CaptchaError, CaptchaHandle, CaptchaState, WidgetProps as CaptchaProps };

/** The widget, for Vue 3. Inside a form, it adds the pass to the form's fields. */
export const Captcha = defineComponent({
  // Not "PosternCaptcha", which templates would confuse with the element.
  name: "CaptchaWidget",
  props: {
    action: String,
    endpoint: String,
    mode: String as PropType<WidgetProps["mode"]>,
    theme: String as PropType<WidgetProps["theme"]>,
    size: String as PropType<WidgetProps["size"]>,
    lang: String,
    strings: Object as PropType<WidgetProps["strings"]>,
    name: String,
    form: String,
    tabIndex: Number,
    disabled: Boolean,
    sitekey: String,
    credentials: String as PropType<WidgetProps["credentials"]>,
    csrfField: String,
  },
  emits: {
    solved: (_pass: string) => true,
    expired: () => true,
    error: (_error: CaptchaError) => true,
    progress: (_progress: number) => true,
    state: (_state: CaptchaState) => true,
  },
  setup(props, { emit }) {
    const element = shallowRef<PosternCaptcha>();
    let disconnect: (() => void) | undefined;

    watchPostEffect(() => {
      if (element.value) element.value.strings = { ...props.strings };
    });
    onMounted(() => {
      if (!element.value) return;
      disconnect = connect(element.value, {
        solved: (pass) => emit("solved", pass),
        expired: () => emit("expired"),
        error: (error) => emit("error", error),
        progress: (progress) => emit("progress", progress),
        state: (state) => emit("state", state),
      });
    });
    onBeforeUnmount(() => disconnect?.());

    // Returned, because what `expose` is given does not reach the component's type.
    const keep = (node: unknown): void => {
      element.value = node as PosternCaptcha;
    };
    return { ...handleOf(() => element.value), keep };
  },
  render() {
    return h(TAG, { ...attributesOf(this.$props), ref: this.keep });
  },
});
