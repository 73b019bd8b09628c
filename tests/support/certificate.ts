import { join } from "node:path";
import { run } from "./run.ts";

/** Writes a self-signed certificate for `name`, such as `DNS:a.test`, under certbot's file names. Gives their paths. */
export async function makeCertificate(folder, name) {
  const [certificate, key] = [join(folder, "fullchain.pem"), join(folder, "privkey.pem")];
  const words = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test".split(" ");
  await run("openssl", [...words, "-addext", `subjectAltName=${name}`, "-keyout", key, "-out", certificate]);
  return { certificate, key };
}
