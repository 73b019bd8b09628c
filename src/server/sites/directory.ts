import type { SiteRepository } from "./repository.ts";
import { hashSecret, type Site } from "./site.ts";

// Milliseconds. A change reaches every replica within the first; an unknown key may cause a read after the second.
const MAX_AGE = 1000;
const MISS_AGE = 50;
/** How long a request waits for a slow database before it goes on with the sites that are known. */
const MAX_WAIT = 250;

/** A site, with whatever is built from its settings. */
interface Entry<Built> {
  site: Site;
  built: Built;
}

/** The sites as a running server sees them: in memory, and kept in step with the database. */
export class SiteDirectory<Built> {
  readonly #repository: SiteRepository;
  readonly #build: (site: Site) => Promise<Built>;
  readonly #onError: (error: unknown) => void;
  #byKey = new Map<string, Entry<Built>>();
  #bySecret = new Map<string, Entry<Built>>();
  #readAt = Number.NEGATIVE_INFINITY;
  #reading: Promise<unknown> | undefined;
  #failing = false;
  #readsBegun = 0;
  #readInUse = 0;

  constructor(repository: SiteRepository, build: (site: Site) => Promise<Built>, onError: (error: unknown) => void) {
    this.#repository = repository;
    this.#build = build;
    this.#onError = onError;
  }

  /** Whether the last read of the database failed, so that a site which is not found may exist all the same. */
  get stale(): boolean {
    return this.#failing;
  }

  byKey(key: string): Promise<Entry<Built> | undefined> {
    return this.#find(() => this.#byKey.get(key));
  }

  async all(): Promise<Entry<Built>[]> {
    await this.#find(() => this.#byKey.values().next().value);
    return [...this.#byKey.values()];
  }

  bySecret(secret: string): Promise<Entry<Built> | undefined> {
    const hash = hashSecret(secret);
    return this.#find(() => {
      const entry = this.#bySecret.get(hash);
      return entry?.site.secretHash === hash || (entry && entry.site.oldSecretUntil > Date.now()) ? entry : undefined;
    });
  }

  /** Reads the sites now. Call it after changing one. */
  async refresh(): Promise<void> {
    const read = ++this.#readsBegun;
    const entries: Entry<Built>[] = [];
    for (const site of await this.#repository.list()) {
      const known = this.#byKey.get(site.key);
      const unchanged = known && JSON.stringify(known.site) === JSON.stringify(site);
      entries.push(unchanged ? known : { site, built: await this.#build(site) });
    }
    // A slow read must not undo a change that a later one has brought.
    if (read < this.#readInUse) return;
    this.#readInUse = read;
    this.#byKey = new Map(entries.map((entry) => [entry.site.key, entry]));
    this.#bySecret = new Map(
      entries.flatMap((entry) => [entry.site.oldSecretHash ?? "", entry.site.secretHash].map((hash) => [hash, entry])),
    );
    this.#failing = false;
  }

  async #find(lookUp: () => Entry<Built> | undefined): Promise<Entry<Built> | undefined> {
    const found = lookUp();
    if (performance.now() - this.#readAt < (found ? MAX_AGE : MISS_AGE)) return found;
    this.#reading ??= this.#read();
    await this.#reading;
    return lookUp();
  }

  /** Settles within MAX_WAIT. The database is left alone until the read that it started has ended. */
  #read(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        this.#failing = true;
        resolve();
      }, MAX_WAIT);
      this.refresh()
        .catch((error) => {
          this.#failing = true;
          this.#onError(error);
        })
        .finally(() => {
          clearTimeout(timer);
          this.#readAt = performance.now();
          this.#reading = undefined;
          resolve();
        });
    });
  }
}
