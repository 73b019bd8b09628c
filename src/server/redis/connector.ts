import type { Endpoint, Login, RedisAddress } from "../../node/config/redis-address.ts";
import type { Connection, Driver, ServerConnection } from "./drivers.ts";

/** Milliseconds between questions to a sentinel about which server is the primary. */
const SENTINEL_POLL = 1000;

type OnError = (error: Error) => void;

/** Makes a working connection, or rejects. `onError` hears when that connection should be replaced. */
export type Connector = (onError: OnError) => Promise<Connection>;

function within<T>(ms: number, task: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, ms, new Error("no answer"));
    task.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** The clients report the cause of a failed start as an event, and reject with less. */
async function open<C extends Connection>(create: (onError: OnError) => C, onError: OnError, ms: number): Promise<C> {
  let report: OnError = () => {};
  const connection = create((error) => report(error));
  try {
    await within(
      ms,
      new Promise((resolve, reject) => {
        report = reject;
        connection.connect().then(resolve, reject);
      }),
    );
  } catch (error) {
    connection.close();
    throw error;
  }
  report = onError;
  return connection;
}

/** Tries each node in turn. One that fails moves to the end of the list, so that it does not delay the next attempt. */
async function firstThatWorks<T>(nodes: Endpoint[], attempt: (node: Endpoint) => Promise<T>): Promise<T> {
  for (let left = nodes.length; ; left--) {
    try {
      return await attempt(nodes[0]);
    } catch (error) {
      nodes.push(...nodes.splice(0, 1));
      if (left === 1) throw error;
    }
  }
}

function urlOf({ host, port }: Endpoint, { tls, username = "", password }: Login, database = 0): string {
  const credentials = password ? `${encodeURIComponent(username)}:${encodeURIComponent(password)}@` : "";
  return `redis${tls ? "s" : ""}://${credentials}${host.includes(":") ? `[${host}]` : host}:${port}/${database}`;
}

function clusterConnector(driver: Driver, address: RedisAddress & { kind: "cluster" }, ms: number): Connector {
  let nodes = [...address.nodes];
  return async (onError) => {
    const connection = await firstThatWorks(nodes, (node) =>
      open((report) => driver.cluster(node, address.login, report), onError, ms),
    );
    // The nodes in the address may be the ones that are down next time.
    const known = [nodes[0], ...connection.nodes(), ...address.nodes];
    nodes = [...new Map(known.map((node) => [`${node.host} ${node.port}`, node])).values()];
    return connection;
  };
}

// Version 4 of the redis package knows nothing of sentinels, so they are asked here, in one way for every client.
function sentinelConnector(driver: Driver, address: RedisAddress & { kind: "sentinel" }, ms: number): Connector {
  const nodes = [...address.nodes];
  const connectTo = (url: string, onError: OnError): Promise<ServerConnection> =>
    open((report) => driver.server(url, report), onError, ms);

  async function primaryUrl(sentinel: ServerConnection): Promise<string> {
    const reply = await within(ms, sentinel.command("SENTINEL", "GET-MASTER-ADDR-BY-NAME", address.name));
    if (!Array.isArray(reply)) throw new Error("the sentinels know no primary by the name in the address");
    return urlOf({ host: reply[0], port: Number(reply[1]) }, address.login, address.database);
  }

  return (onError) =>
    firstThatWorks(nodes, async (node) => {
      const sentinel = await connectTo(urlOf(node, address.sentinelLogin), onError);
      try {
        const url = await primaryUrl(sentinel);
        const primary = await connectTo(url, onError);
        // A former primary goes on accepting writes until the sentinels reach it.
        const check = async (): Promise<void> => {
          if ((await primaryUrl(sentinel)) !== url) throw new Error("The sentinels have chosen another primary");
        };
        const poll = setInterval(() => check().catch(onError), SENTINEL_POLL).unref();
        return {
          ...primary,
          close() {
            clearInterval(poll);
            sentinel.close();
            primary.close();
          },
        };
      } catch (error) {
        sentinel.close();
        throw error;
      }
    });
}

/** `ms` is how long each server may take to answer. */
export function connectorFor(driver: Driver, address: RedisAddress, ms: number): Connector {
  if (address.kind === "cluster") return clusterConnector(driver, address, ms);
  if (address.kind === "sentinel") return sentinelConnector(driver, address, ms);
  return (onError) => open((report) => driver.server(address.url, report), onError, ms);
}
