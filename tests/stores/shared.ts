import { expect, onTestFinished, test, vi } from "vitest";
import { storeConformance } from "../../src/testing/index.ts";

export const lifetime = async (store, expiresAt = Date.now() + 60_000) => ({ stamp: await store.stamp(), expiresAt });

export const times = (count, call) => Promise.all(Array.from({ length: count }, (_, index) => call(index)));

/** Waits until a store answers again. */
export const recovered = (store) => expect.poll(() => store.stamp()).toBeTypeOf("string");

/** What holds for every shared store. `open()` gives another store on the same data, and `forget()` empties it. */
export function testSharedStore(open, forget) {
  const subject = { create: () => open(), forget: (store) => forget().then(() => store) };
  for (const { name, run } of storeConformance(subject)) test(name, () => expect(run()).resolves.toBeUndefined());

  test("replicas that start together agree on the stamp, and each token passes once among them", async () => {
    const stores = await times(4, () => open({ timeout: 30 }));
    const lives = await times(4, (index) => lifetime(stores[index]));
    expect(new Set(lives.map(({ stamp }) => stamp)).size).toBe(1);
    const race = (id) => times(4, (index) => stores[index].claim(`id${id}`, lives[0], Date.now()));
    for (const outcomes of await times(250, race))
      expect(outcomes.sort()).toEqual(["claimed", "spent", "spent", "spent"]);
  });

  test("a sweep expires the tokens up to the last swept id, and no others", async () => {
    const store = await open();
    const now = Date.now();
    const [swept, later, live] = await times(3, (index) => lifetime(store, now + [1000, 1001, 900_000][index]));
    await store.claim("swept", swept, now);
    let sweeps = 0;
    await expect
      .poll(async () => {
        await store.claim(`live${++sweeps}`, live, now + 60_000);
        return store.claim("swept", swept, now);
      })
      .toBe("expired");
    expect(await store.claim("later", later, now)).toBe("claimed");
  });
}

/** What holds for a store whose server can go away. */
export function testOutages(open, server) {
  test("a claim that a frozen server gets to too late does not spend its token", async () => {
    const store = await open({ timeout: 0.5 });
    await recovered(store);
    const life = await lifetime(store);
    await expect.poll(() => store.claim("first", life, Date.now())).toBe("spent");
    await server.pause();
    await expect(store.claim("a", life, Date.now()).finally(server.resume)).rejects.toThrow("did not answer");
    await recovered(store);
    expect(await (await open()).claim("a", life, Date.now())).toBe("claimed");
  });

  test("claims work from a machine whose clock is an hour behind the server's", async () => {
    const behind = Date.now() - 3_600_000;
    const clock = vi.spyOn(Date, "now").mockReturnValue(behind);
    onTestFinished(() => clock.mockRestore());
    const store = await open();
    expect(await store.claim("a", await lifetime(store), behind)).toBe("claimed");
  });

  for (const [state, fail, mend] of [
    ["stopped", "stop", "start"],
    ["frozen", "pause", "resume"],
  ]) {
    test(`rejects while its server is ${state}, and comes back by itself`, async () => {
      const store = await open({ timeout: 0.5 });
      await recovered(store);
      const life = await lifetime(store);
      await server[fail]();
      const unused = await open({ timeout: 0.5 });
      const calls = [
        store.stamp(),
        store.claim("a", life, 1),
        store.increment("k", 9, 1),
        store.read("k", 1),
        unused.stamp(),
      ];
      const results = await Promise.allSettled(calls);
      await server[mend]();
      expect(results.map(({ status }) => status)).toEqual(Array(5).fill("rejected"));
      await recovered(store);
      await recovered(unused);
      expect(await store.claim("b", await lifetime(unused), Date.now())).toBe("claimed");
    });
  }
}
