export default defineEventHandler((event) => (import.meta.prerender ? undefined : captcha(event)));
