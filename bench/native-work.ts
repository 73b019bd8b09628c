// What a pass of work() costs somebody who runs native code, going by OpenSSL's rate of SHA-256 blocks on one core.
import { execFileSync } from "node:child_process";

const report = execFileSync("openssl", ["speed", "-mr", "-seconds", "3", "-bytes", "16384", "-evp", "sha256"], {
  encoding: "utf8",
  stdio: ["ignore", "pipe", "ignore"],
});
const blocksPerSecond = Number(/^\+F:.*:([\d.]+)$/m.exec(report)?.[1]) / 64;

console.log(
  `\nOpenSSL hashes ${(blocksPerSecond / 1e6).toFixed(1)} million blocks a second on one core, so a pass costs`,
);
for (const [name, bits] of Object.entries({ "auto(), lightest": 22, "work()": 23, "auto(), suspicious": 25 })) {
  console.log(`  ${name.padEnd(20)}${(2 ** bits / blocksPerSecond).toFixed(2)} s`);
}
