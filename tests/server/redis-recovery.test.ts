import { expect, onTestFinished, test } from "vitest";
import { makeCertificate } from "../support/certificate.ts";
import { redisServer, startRedis } from "../support/database-servers.ts";
import { describeCluster, describeRedis } from "../support/databases.ts";
import { describeWith, findProgram } from "../support/programs.ts";
import { startCluster, startPair, startSentinel } from "../support/redis-groups.ts";
import { startRelay } from "../support/relay.ts";
import { freePort, tempFolder } from "../support/run.ts";
import { earnPass, installation, passes, serves, withPeers } from "./processes.ts";
import { loggedErrors, startWithSite } from "./recovery.ts";

const CLIENTS = ["ioredis", "redis", "redis4"];

async function forThisTest(starting) {
  const started = await starting;
  onTestFinished(() => started.remove());
  return started;
}

/** A server for each client package. `expectRecovery()` waits until all serve, and replays a pass that each had spent. */
async function startWithEachClient(url, variables = {}) {
  const all = await Promise.all(
    CLIENTS.map((client) => startWithSite({ POSTERN_REDIS: url, ...variables }, withPeers(client))),
  );
  return async function expectRecovery() {
    for (const [index, { server, site, spent }] of all.entries()) {
      await expect.poll(() => serves(server, site), { message: CLIENTS[index] }).toBe(true);
      await expect.poll(() => server.status("/readyz"), { message: CLIENTS[index] }).toBe(200);
      expect(await passes(server, site, spent)).toBe(false);
    }
  };
}

describeWith(redisServer, "Redis", "with each client package, the server follows a failover", () => {
  test.each([
    ["is demoted", ({ primary, replica }) => primary.command("REPLICAOF", "127.0.0.1", replica.port)],
    ["goes silent", ({ primary }) => primary.pause()],
  ])("when the primary %s and its address moves", async (_what, fail) => {
    const pair = await forThisTest(startPair());
    const relay = await startRelay(pair.primary.port);
    const expectRecovery = await startWithEachClient(`redis://127.0.0.1:${relay.port}`);
    await pair.replica.command("REPLICAOF", "NO", "ONE");
    relay.moveTo(pair.replica.port);
    await fail(pair);
    await expectRecovery();
  });

  test("that sentinels make, though one of them is down and the old primary still takes writes", async () => {
    const { sentinel, primary, replica } = await forThisTest(startSentinel());
    const url = `redis+sentinel://127.0.0.1:${await freePort()},127.0.0.1:${sentinel.port}/main/3`;
    const expectRecovery = await startWithEachClient(url);
    // The sentinel can then neither demote the old primary nor close its connections.
    await primary.command("ACL", "SETUSER", "default", "-slaveof", "-replicaof");
    expect(await sentinel.command("SENTINEL", "FAILOVER", "main")).toBe("OK");
    await expect.poll(() => primary.command("CLIENT", "LIST", "TYPE", "normal")).not.toContain(" db=3 ");
    await expectRecovery();
    expect(await replica.command("-n", 3, "EXISTS", "postern:v1:spent")).toBe("1");

    await sentinel.crash();
    await expectRecovery();
  });

  test("in a cluster, when the only node in the address has died", async () => {
    const cluster = await forThisTest(startCluster());
    const owner = await cluster.ownerOf("postern:v1:spent");
    const replica = await cluster.addReplica(owner);
    const expectRecovery = await startWithEachClient(`redis+cluster://127.0.0.1:${owner.port}`);
    await owner.crash();
    await replica.command("CLUSTER", "FAILOVER", "TAKEOVER");
    await expectRecovery();
  });
});

describeWith(redisServer && findProgram("openssl"), "Redis or openssl", "over TLS", () => {
  test("each client package reaches a cluster, and an unknown certificate is refused", async () => {
    const { certificate, key } = await makeCertificate(tempFolder(), "IP:127.0.0.1");
    const [port, bus] = [await freePort(), await freePort()];
    const settings = `tls-port ${port}\ntls-cert-file ${certificate}\ntls-key-file ${key}\ntls-ca-cert-file ${certificate}
      tls-auth-clients no\ntls-cluster yes\ncluster-enabled yes\ncluster-port ${bus}\ncluster-announce-ip 127.0.0.1`;
    const node = await forThisTest(startRedis([], settings));
    await node.command("CLUSTER", "ADDSLOTSRANGE", 0, 16383);
    await expect.poll(() => node.command("CLUSTER", "INFO")).toContain("cluster_state:ok");
    const url = `rediss+cluster://127.0.0.1:${port}`;
    await startWithEachClient(url, { NODE_EXTRA_CA_CERTS: certificate });
    expect((await installation({ POSTERN_REDIS: url }).cli("serve")).stderr).toContain("Cannot connect to Redis");
  });
});

describeCluster("a cluster", (cluster) => {
  test("takes a user and a password from the address", async () => {
    await cluster.everywhere("ACL", "SETUSER", "app", "on", ">p/w", "~*", "+@all", "-@dangerous", "+info");
    const expectRecovery = await startWithEachClient(cluster.url.replace("//", "//app:p%2Fw@"));
    expect(
      Number(await (await cluster.ownerOf("postern:v1:spent")).command("CLIENT", "KILL", "USER", "app")),
    ).toBeGreaterThanOrEqual(CLIENTS.length);
    await expectRecovery();
  });

  test("is named as the cause when it is given as a single server", async () => {
    const owner = await cluster.ownerOf("postern:v1:spent");
    const { url } = cluster.nodes.find((node) => node !== owner);
    expect((await installation({ POSTERN_REDIS: url }).cli("serve")).stderr).toContain("a redis+cluster address");
  });
});

describeRedis("one Redis", (redis) => {
  test("that is full of ids is not ready, says why, and serves again once they have expired", async () => {
    const { server, site } = await startWithSite({ POSTERN_REDIS: redis.url, POSTERN_RATE_LIMIT: "on" });
    const rescore = (score) =>
      redis.command(
        "EVAL",
        "for i = 1, 50000 do redis.call('ZADD', KEYS[1], ARGV[1], '#' .. i) end",
        1,
        "postern:v1:spent",
        score,
      );
    await rescore(Date.now() + 600_000);
    await redis.command("CONFIG", "SET", "maxmemory", "3mb");
    onTestFinished(() => redis.command("CONFIG", "SET", "maxmemory", 0));
    expect(await serves(server, site)).toBe(false);
    await expect.poll(() => loggedErrors(server)).toContain("raise maxmemory");

    // The ids expire now. No traffic follows but probes, as behind a load balancer.
    await redis.command("CONFIG", "SET", "maxmemory", 0);
    await rescore(Date.now());
    await redis.command("CONFIG", "SET", "maxmemory", "3mb");
    await expect.poll(() => server.status("/readyz")).toBe(200);
    await expect.poll(() => serves(server, site)).toBe(true);
  });

  test("that holds writes back does not spend the pass that was answered unavailable", async () => {
    const { server, site } = await startWithSite({ POSTERN_REDIS: redis.url });
    const pass = await earnPass(server, site);
    await redis.command("CLIENT", "PAUSE", 60_000, "WRITE");
    expect(await passes(server, site, pass).finally(() => redis.command("CLIENT", "UNPAUSE"))).toBe(false);
    await expect.poll(() => passes(server, site, pass)).toBe(true);
  });

  test.each(CLIENTS)("that forbids INFO makes %s name it and the setting, which then works", async (client) => {
    await redis.command("ACL", "SETUSER", "app", "on", ">word", "~*", "+@all", "-@dangerous");
    const [variables, program] = [{ POSTERN_REDIS: redis.url.replace("//", "//app:word@") }, withPeers(client)];
    const { code, stderr } = await installation(variables, program).cli("serve");
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^postern: .*run INFO.*"detectRestarts".*\n$/)]);
    const { server, site } = await startWithSite({ ...variables, POSTERN_DETECT_RESTARTS: "false" }, program);
    expect(await serves(server, site)).toBe(true);
  });

  test("with a wrong password is named as the cause", async () => {
    const { url } = await forThisTest(startRedis(["--requirepass", "right"]));
    const { stderr } = await installation({ POSTERN_REDIS: url.replace("//", "//:hunter2@") }).cli("serve");
    expect(stderr).toMatch(/^postern: (?!.*hunter2).*WRONGPASS/);
  });
});
