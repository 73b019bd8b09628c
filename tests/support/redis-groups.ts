import { setTimeout as sleep } from "node:timers/promises";
import { startRedis } from "./database-servers.ts";
import { freePort } from "./run.ts";

async function untilAll(nodes, words, expected) {
  for (const node of nodes) {
    for (let tries = 0; !expected.test(await node.command(...words)); tries++) {
      if (tries === 1200) throw new Error(`${words.join(" ")} never gave ${expected}`);
      await sleep(50);
    }
  }
}

const hostsOf = (nodes) => nodes.map(({ port }) => `127.0.0.1:${port}`).join();

/**
 * A private cluster of three primaries, with `nodes`, `url`, `everywhere(...words)`, `ownerOf(key)`, `remove()`, and
 * `addReplica(node)`, which gives the new node.
 */
export async function startCluster() {
  const nodes = [];
  async function addNode() {
    const bus = await freePort();
    const settings = `cluster-enabled yes\ncluster-port ${bus}\ncluster-announce-ip 127.0.0.1\nrepl-diskless-sync-delay 0`;
    const node = { ...(await startRedis([], settings)), bus };
    if (nodes.length > 0) await node.command("CLUSTER", "MEET", "127.0.0.1", nodes[0].port, nodes[0].bus);
    nodes.push(node);
    return node;
  }
  const ranges = [
    [0, 5460],
    [5461, 10922],
    [10923, 16383],
  ];
  for (const range of ranges) await (await addNode()).command("CLUSTER", "ADDSLOTSRANGE", ...range);
  await untilAll(nodes, ["CLUSTER", "INFO"], /cluster_state:ok/);

  return {
    nodes,
    url: `redis+cluster://${hostsOf(nodes)}`,
    everywhere: (...words) => Promise.all(nodes.map((node) => node.command(...words))),
    async ownerOf(key) {
      const slot = Number(await nodes[0].command("CLUSTER", "KEYSLOT", key));
      return nodes[ranges.findIndex(([, last]) => slot <= last)];
    },
    async addReplica(primary) {
      const replica = await addNode();
      await untilAll([replica], ["CLUSTER", "REPLICATE", await primary.command("CLUSTER", "MYID")], /OK/);
      await untilAll([replica], ["INFO", "replication"], /master_link_status:up/);
      await untilAll(nodes, ["CLUSTER", "NODES"], /slave/);
      return replica;
    },
    remove: () => Promise.all(nodes.map((node) => node.remove())),
  };
}

/** A primary and a replica that is in step with it. */
export async function startPair() {
  const primary = await startRedis(["--repl-diskless-sync-delay", "0"]);
  const replica = await startRedis(["--replicaof", "127.0.0.1", String(primary.port)]);
  await untilAll([replica], ["INFO", "replication"], /master_link_status:up/);
  return { primary, replica, remove: () => Promise.all([primary.remove(), replica.remove()]) };
}

/** A pair under one sentinel, which calls the primary `main` and fails over when told to. */
export async function startSentinel() {
  const pair = await startPair();
  const sentinel = await startRedis(["--sentinel"], `sentinel monitor main 127.0.0.1 ${pair.primary.port} 1`);
  await untilAll([sentinel], ["SENTINEL", "REPLICAS", "main"], /master-link-status\s+ok/);
  return { ...pair, sentinel, remove: () => Promise.all([sentinel.remove(), pair.remove()]) };
}
