import { Captcha } from "captcha.gif";
import { createGate, image } from "postern";
import svgCaptcha from "svg-captcha";
import { runSuite, SECRET } from "./harness.ts";

const gate = createGate({ secret: SECRET, challenge: image(), rateLimit: false });
const gif = new Captcha();
const svg = (): { data: string } => svgCaptcha.create({ size: 6, width: 200, height: 60 });

// Postern's figures include the sealed token and the data URI; the peers make a bare picture.
await runSuite({
  title: "Issue a picture (200×60, 6 characters; captcha.gif at its own defaults)",
  contenders: [
    { name: "postern", run: () => gate.issue(), bytes: async () => JSON.stringify(await gate.issue()).length },
    { name: "svg-captcha", run: svg, bytes: () => svg().data.length },
    { name: "captcha.gif", run: () => gif.generate(), bytes: () => gif.generate().buffer.length },
  ],
});
