import { networkOf } from "../core/address.ts";
import { BoundedMap } from "../core/bounded-map.ts";
import type { Engine } from "../gate/engine.ts";

const WINDOW = 3_600_000;
const MAX_BLOCK = 100;
const MIN_BLOCKS = 40;
/** A page is challenged again once this share is used, so that the rest is there for what the last page loads. */
const PAGE_SHARE = 3 / 4;

/** What this process knows of one pass in its present hour. */
interface Usage {
  blocks: number;
  resetAt: number;
  /** The requests left in the block that each network holds. */
  left: BoundedMap<string, number>;
  taking?: Promise<void>;
}

/**
 * Counts the requests of each pass, per hour. It takes them from the store in blocks, each for one network. So most
 * requests need no store call, and a pass that is spread over many addresses is used up by the first few dozen.
 */
export class Meter {
  readonly #engine: Engine;
  readonly #blockSize: number;
  readonly #maxBlocks: number;
  readonly #usage = new BoundedMap<string, Usage>(50_000);

  constructor(engine: Engine, requests: number) {
    this.#engine = engine;
    this.#blockSize = Math.min(MAX_BLOCK, Math.ceil(requests / MIN_BLOCKS));
    this.#maxBlocks = Math.floor(requests / this.#blockSize);
  }

  /** Whether the pass could load no more pages, here or in another process. It counts nothing. */
  async isUsedUp(pass: string): Promise<boolean> {
    const { store, now, reportFailure } = this.#engine;
    const counter = await store.read(`shield:${pass}`, now()).catch((error) => void reportFailure(error));
    return Math.max(this.#usageOf(pass).blocks, counter?.count ?? 0) >= this.#limit(true);
  }

  /** Counts one request. False if the pass has had its share for the hour. */
  async take(pass: string, ip: string | undefined, isPage: boolean): Promise<boolean> {
    const usage = this.#usageOf(pass);
    const network = ip === undefined ? "" : networkOf(ip, 64);
    const limit = this.#limit(isPage);
    while (usage.blocks <= limit || !isPage) {
      const left = usage.left.get(network) ?? 0;
      if (left > 0) {
        usage.left.set(network, left - 1);
        return true;
      }
      if (!usage.taking && usage.blocks >= limit) return false;
      // One call at a time, or the requests that a page makes at once would each take a block.
      usage.taking ??= this.#takeBlock(pass, usage, network);
      await usage.taking;
    }
    return false;
  }

  #limit(isPage: boolean): number {
    return isPage ? Math.ceil(this.#maxBlocks * PAGE_SHARE) : this.#maxBlocks;
  }

  #usageOf(pass: string): Usage {
    const now = this.#engine.now();
    const known = this.#usage.get(pass);
    if (known && now < known.resetAt) return known;
    const usage: Usage = { blocks: 0, resetAt: now + WINDOW, left: new BoundedMap(MIN_BLOCKS) };
    this.#usage.set(pass, usage);
    return usage;
  }

  async #takeBlock(pass: string, usage: Usage, network: string): Promise<void> {
    const { store, now, reportFailure } = this.#engine;
    // The pass itself is proved by its seal. In an outage this process counts alone, and the site stays open to it.
    const counter = await store.increment(`shield:${pass}`, WINDOW, now()).catch((error) => void reportFailure(error));
    usage.blocks = Math.max(usage.blocks + 1, counter?.count ?? 0);
    usage.resetAt = counter?.resetAt ?? usage.resetAt;
    if (usage.blocks <= this.#maxBlocks) usage.left.set(network, this.#blockSize);
    usage.taking = undefined;
  }
}
