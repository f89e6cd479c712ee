/**
 * A map that forgets what was used longest ago.
 * @template K, V
 */
export class Cache {
  /** @type {Map<K, V>} */
  #entries = new Map();

  /** @param {number} room */
  constructor(room) {
    this.room = room;
  }

  /** @param {K} key */
  peek(key) {
    return this.#entries.get(key);
  }

  /** @param {K} key @param {V} value */
  set(key, value) {
    this.#entries.delete(key);
    this.#entries.set(key, value);
    for (const oldest of this.#entries.keys()) {
      if (this.#entries.size <= this.room) break;
      this.#entries.delete(oldest);
    }
    return value;
  }

  /** @param {K} key @param {() => V} make */
  get(key, make) {
    return this.set(key, this.#entries.get(key) ?? make());
  }
}
