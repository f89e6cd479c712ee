/** The reference's random numbers: RC4 keyed by a text, seven bytes a number. */
export class Dice {
  #box = Uint8Array.from({ length: 256 }, (_, i) => i);
  #i = 0;
  #j = 0;

  /** @param {string} key ASCII, and not empty. */
  constructor(key) {
    for (let i = 0, j = 0; i < 256; i++) {
      j = (j + this.#box[i] + key.charCodeAt(i % key.length)) & 255;
      this.#swap(i, j);
    }
  }

  /** @param {number} i @param {number} j */
  #swap(i, j) {
    [this.#box[i], this.#box[j]] = [this.#box[j], this.#box[i]];
  }

  #byte() {
    this.#i = (this.#i + 1) & 255;
    this.#j = (this.#j + this.#box[this.#i]) & 255;
    this.#swap(this.#i, this.#j);
    return this.#box[(this.#box[this.#i] + this.#box[this.#j]) & 255];
  }

  /** A number from `from` to `from + span`. @param {number} from @param {number} span */
  range(from, span) {
    let bits = 0;
    for (let i = 0; i < 7; i++) bits = bits * 256 + this.#byte();
    return from + (bits / 2 ** 56) * span;
  }

  /** A whole number. @param {number} bound */
  below(bound) {
    return Math.floor(this.range(0, bound));
  }

  coin() {
    return this.below(2) === 1;
  }

  /** @param {number} odds */
  oneIn(odds) {
    return this.below(odds) === 0;
  }

  /** From -1 to 1, and the nearer 0 the higher the power. @param {number} power */
  signed(power) {
    return this.range(-1, 2) ** power;
  }
}
