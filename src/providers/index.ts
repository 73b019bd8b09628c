export { CAPTCHAS_NET_TEST_KEYS, type CaptchasNetOptions, captchasNet } from "./captchas-net.ts";
export { type HcaptchaOptions, hcaptcha } from "./hcaptcha.ts";
export { type RecaptchaOptions, recaptcha } from "./recaptcha.ts";
export type { HostedOptions } from "./settings.ts";
export { HCAPTCHA_TEST_KEYS, RECAPTCHA_TEST_KEYS, TURNSTILE_TEST_KEYS } from "./test-keys.ts";
export { type TextCaptcha, type TextCaptchaOptions, textCaptcha } from "./text-captcha.ts";
export { type TurnstileOptions, turnstile } from "./turnstile.ts";
