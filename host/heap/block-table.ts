// Blocks by address, in a chained hash table whose links are in the blocks. A Map is several times
// slower here: when it is nearly empty, as a heap's usually is, it reallocates at each deletion.

const FIRST_BITS = 6;
/** 2^32 divided by the golden ratio, which spreads evenly spaced addresses. */
const SPREAD = 0x9e3779b1;
const [GRAIN_BITS, PAGE_BITS] = [4, 14];
/** Each block that a search passes is a miss in the cache, so most buckets are kept empty. */
const BUCKETS_PER_BLOCK = 4;

interface Linked<T> {
  readonly id: number;
  readonly address: number;
  nextInBucket: T | undefined;
}

export class BlockTable<T extends Linked<T>> {
  size = 0;
  #bits = FIRST_BITS;
  #buckets = emptyBuckets<T>(FIRST_BITS);

  get(address: number): T | undefined {
    let block = this.#buckets[this.#bucketOf(address)];
    while (block !== undefined && block.address !== address) block = block.nextInBucket;
    return block;
  }

  /** No other block in the table has its address. */
  add(block: T): void {
    if (++this.size * BUCKETS_PER_BLOCK > this.#buckets.length) this.#grow();
    this.#link(block);
  }

  /** The block is in the table. */
  remove(block: T): void {
    const bucket = this.#bucketOf(block.address);
    let before = this.#buckets[bucket]!;
    if (before === block) this.#buckets[bucket] = block.nextInBucket;
    else {
      while (before.nextInBucket !== block) before = before.nextInBucket!;
      before.nextInBucket = block.nextInBucket;
    }
    block.nextInBucket = undefined;
    this.size--;
  }

  /** Oldest first. */
  values(): T[] {
    return this.#all().sort((a, b) => a.id - b.id);
  }

  #all(): T[] {
    const blocks: T[] = [];
    for (let block of this.#buckets) for (; block; block = block.nextInBucket) blocks.push(block);
    return blocks;
  }

  #bucketOf(address: number): number {
    // Neighbours get neighbouring buckets, so a heap that is used in order stays in the cache.
    const page = Math.imul(address >>> PAGE_BITS, SPREAD) >>> (32 - this.#bits);
    return (page + (address >>> GRAIN_BITS)) & (this.#buckets.length - 1);
  }

  #link(block: T): void {
    const bucket = this.#bucketOf(block.address);
    block.nextInBucket = this.#buckets[bucket];
    this.#buckets[bucket] = block;
  }

  #grow(): void {
    const blocks = this.#all();
    this.#buckets = emptyBuckets(++this.#bits);
    for (const block of blocks) this.#link(block);
  }
}

function emptyBuckets<T>(bits: number): (T | undefined)[] {
  return new Array<T | undefined>(2 ** bits).fill(undefined);
}
