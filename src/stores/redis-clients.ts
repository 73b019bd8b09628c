interface IoRedis {
  eval(script: string, keyCount: number, ...values: string[]): Promise<unknown>;
  evalsha(sha: string, keyCount: number, ...values: string[]): Promise<unknown>;
}

interface NodeRedis {
  eval(script: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
  evalSha(sha: string, options: { keys: string[]; arguments: string[] }): Promise<unknown>;
}

interface NodeRedis4Cluster {
  sendCommand(key: string, readOnly: boolean, words: string[]): Promise<unknown>;
}

/** A client or a cluster from the `ioredis` or the `redis` package. */
export type RedisClient = IoRedis | NodeRedis;

const isNodeRedis4Cluster = (client: object): client is NodeRedis4Cluster =>
  "getSlotMaster" in client && "commandsExecutor" in client;

/** Runs a script on one key. `script` is its source for EVAL, and its hash for EVALSHA. */
export function evaluate(
  client: RedisClient,
  command: "EVAL" | "EVALSHA",
  script: string,
  key: string,
  values: string[],
): Promise<unknown> {
  // Its own `eval` and `evalSha` look for the key in the wrong argument, and so send the script to any node.
  if (isNodeRedis4Cluster(client)) return client.sendCommand(key, false, [command, script, "1", key, ...values]);
  if (!("evalSha" in client)) return client[command === "EVAL" ? "eval" : "evalsha"](script, 1, key, ...values);
  return client[command === "EVAL" ? "eval" : "evalSha"](script, { keys: [key], arguments: values });
}
