/** A Map that makes room for a new key by dropping its oldest. For caches whose keys come from requests. */
export class BoundedMap<Key, Value> extends Map<Key, Value> {
  readonly #max: number;
  // One iterator for the map's life: a new one would have to step over every dropped entry again.
  readonly #oldest = this.keys();

  constructor(max: number) {
    super();
    this.#max = max;
  }

  override set(key: Key, value: Value): this {
    if (this.size >= this.#max && !this.has(key)) this.delete(this.#oldest.next().value as Key);
    return super.set(key, value);
  }
}
