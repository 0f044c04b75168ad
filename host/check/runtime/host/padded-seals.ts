// The seals of blocks that are padded. Such a heap has no chunk of the checker's to show that the
// host has put back an earlier memory. So a count is kept at the far end of two red zones: that of
// the block last allocated or freed, and that of an older one. An overflow seldom reaches both.
//
//   ┌───────────┬───────┬──────────┬───────┐
//   │ requested │ ░░░░░ │ red zone │ count │
//   └───────────┴───────┴──────────┴───────┘

import type { Watched } from "../watched.js";
import { SealedBlock, type Moment, type Sealer } from "./sealed-block.js";
import { PAINTED, Seals, paintStartOf } from "./seals.js";

const WORD = 4;
/** Counts stay among addresses that no block has, so that none is taken for a pointer. */
const HIGH_BITS = 0xfc00_0000;

const all = new WeakMap<Watched, PaddedSeals>();

export class PaddedSeals implements Sealer {
  readonly #seals: Seals;
  #count = 0;
  #latest: SealedBlock | undefined;
  #older: SealedBlock | undefined;

  /** @param trailer The bytes after a block, or at the end of its padding, that the module uses. */
  private constructor(
    private readonly watched: Watched,
    private readonly trailer: number,
  ) {
    this.#seals = new Seals(watched);
  }

  /** All the functions of an allocator share one. */
  static of(watched: Watched, trailer: number): PaddedSeals {
    if (!all.has(watched)) all.set(watched, new PaddedSeals(watched, trailer));
    return all.get(watched)!;
  }

  /** A collector grows an object into its padding without a word, so that is left as it is. */
  seal(block: SealedBlock): void {
    const { address, size, stride, site } = block;
    const start = size + this.trailer;
    const isRoomy = start + PAINTED + WORD + this.trailer <= stride;
    if (site.isManaged || !isRoomy || address + stride > this.watched.bytes.length) return;
    block.sealer = this;
    block.paintStart = start;
    block.paintEnd = start + PAINTED;
    this.#seals.words.paint(address + start, address + block.paintEnd);
    this.#advance(block);
  }

  sealContents(block: SealedBlock): void {
    this.#seals.sealContents(block);
    this.#advance(block);
  }

  inspect(block: SealedBlock, moment: Moment): void {
    if (this.#seals.isIntact(block)) return;
    this.noticeRestoring();
    if (!block.sealer) return;
    const end = block.address + block.paintEnd;
    const damage = this.#seals.unpainted(paintStartOf(block), end);
    block.isRuined ||= damage?.end === end;
    this.#seals.report(block, damage, moment);
  }

  /** Breaks every seal if the memory has been put back. Call it before the allocator runs. */
  noticeRestoring(): void {
    const latest = this.#countIn(this.#latest);
    const older = this.#countIn(this.#older);
    const count = (this.#count | HIGH_BITS) >>> 0;
    if (latest === count || older === count) return;
    const only = latest ?? older;
    if (only === undefined) return;
    // With one witness, what is neither blank nor an earlier count is taken for an overflow.
    if ((latest === undefined || older === undefined) && only !== 0 && only < HIGH_BITS) return;
    for (const block of this.watched.ledger.blocks.values())
      if (block instanceof SealedBlock) block.sealer = undefined;
    this.#latest = this.#older = undefined;
  }

  #advance(block: SealedBlock): void {
    if (block !== this.#latest && block !== this.#older) {
      if (!this.#older?.isListed) this.#older = this.#latest;
      this.#latest = block;
    }
    this.#count = (this.#count + 1) & ~HIGH_BITS;
    this.#writeCount(this.#latest);
    this.#writeCount(this.#older);
  }

  #writeCount(block: SealedBlock | undefined): void {
    if (block?.isListed) this.watched.setWord(this.#placeIn(block), this.#count | HIGH_BITS);
  }

  #countIn(block: SealedBlock | undefined): number | undefined {
    return block?.isListed ? this.watched.word(this.#placeIn(block)) : undefined;
  }

  #placeIn({ address, stride }: SealedBlock): number {
    return address + stride - this.trailer - WORD;
  }
}
