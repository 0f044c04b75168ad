/** Seeded choices (xorshift). Recorded answers depend on the exact sequence. */
export class Random {
  #state;

  constructor(seed) {
    this.#state = Math.imul(seed, 0x9e3779b1) || 1;
  }

  /** A whole number from `min` to `max`, inclusive. */
  between(min, max) {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return min + Math.floor(((this.#state >>> 0) / 2 ** 32) * (max - min + 1));
  }

  chance(percent) {
    return this.between(1, 100) <= percent;
  }

  pick(choices) {
    return choices[this.between(0, choices.length - 1)];
  }

  /** A bigint of `width` bits. All ones is common, since it shows both ends of a field. */
  integer(width, signed = false) {
    let value = 0n;
    for (let done = 0; done < width; done += 16)
      value = (value << 16n) | BigInt(this.between(0, 0xffff));
    if (this.chance(20)) value = -1n;
    return signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value);
  }
}
