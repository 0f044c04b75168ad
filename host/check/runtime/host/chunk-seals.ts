// The seals of blocks that are true chunks. A tag cannot be painted, so its value is remembered.
//
//   ┌───────────────┬─────┬───────────┬───────┬─────┬───────────────┐
//   │ guard   ░░░░░ │ tag │ requested │ ░░░░░ │ tag │ ░░░░░   guard │
//   └───────────────┴─────┴───────────┴───────┴─────┴───────────────┘
//                         ^ chunk                   ^ chunk + stride

import type { ChunkFormat } from "../../allocators/allocator.js";
import type { Watched } from "../watched.js";
import { SealedBlock, type Moment, type Sealer } from "./sealed-block.js";
import { PAINTED, Seals, including, paintStartOf, type Damage } from "./seals.js";

const WORD = 4;

export class ChunkSeals implements Sealer {
  /** False if the module keeps something of its own in the slack. */
  paintsSlack = true;
  /** The size of a collector's header, should a block turn out to be one of its objects. */
  objectHeader = 0;
  /** Only a heap that has had guards has an `Epoch`, without which a restored memory looks damaged. */
  #hasEpoch = false;
  readonly #seals: Seals;

  constructor(
    private readonly watched: Watched,
    private readonly format: ChunkFormat,
  ) {
    this.#seals = new Seals(watched);
  }

  seal(block: SealedBlock): void {
    this.#hasEpoch ||= block.isGuarded;
    if (!this.#hasEpoch) return;
    block.sealer = this;
    if (block.site.isManaged) block.header = this.objectHeader;
    this.paintSlack(block);
    if (!block.isGuarded) return;
    const { chunk, stride } = block;
    const { words } = this.#seals;
    words.paintWords(this.#frontStart(block), chunk - this.format.overhead);
    words.paintWords(chunk + stride, this.#backEnd(block));
    const { all } = words;
    const head = chunk >>> 2;
    const tail = (chunk + stride) >>> 2;
    block.headTag = all[head - 1]!;
    block.tailTag = all[tail - 1]!;
    if (this.format.overhead === WORD) return;
    block.outerHeadTag = all[head - 2]!;
    block.outerTailTag = all[tail - 2]!;
  }

  restart(): void {
    this.#hasEpoch = false;
  }

  /** A collector grows an object into its slack without a word, and may take that to be clear. */
  paintSlack(block: SealedBlock): void {
    if (!block.sealer || !this.paintsSlack || block.header > 0) return;
    block.paintStart = block.address + block.room - block.chunk;
    block.paintEnd = block.stride - this.format.overhead;
    this.#seals.words.paint(block.chunk + block.paintStart, block.chunk + block.paintEnd);
  }

  /** For when the program may use it. */
  clearSlack(block: SealedBlock): void {
    if (!block.sealer || block.paintEnd === 0) return;
    this.watched.bytes.fill(0, paintStartOf(block), block.chunk + block.paintEnd);
    block.paintEnd = 0;
  }

  leaveToCollector(block: SealedBlock): void {
    this.clearSlack(block);
    block.header = this.objectHeader;
  }

  sealContents(block: SealedBlock): void {
    this.#seals.sealContents(block);
  }

  inspect(block: SealedBlock, moment: Moment): void {
    // Its red zones were whole when it was freed, and have long since left the cache.
    if (moment === "evicted" && !this.#seals.hasChanged(block)) return;
    if (block.isGuarded) {
      if (this.#seals.isIntact(block) && this.#hasWholeGuards(block)) return;
      this.#seals.report(block, this.#mend(block, moment), moment);
    } else if (this.format.strideAt(this.watched, block.chunk) === block.stride)
      this.#inspectUnguarded(block, moment);
  }

  /** The tag after it is a neighbour's. All that is known of that is that it shows this one in use. */
  #inspectUnguarded(block: SealedBlock, moment: Moment): void {
    const [seals, { watched, format }] = [this.#seals, this];
    const hasLostTag = moment === "freed" && !format.isInUse(watched, block.chunk);
    if (!hasLostTag && seals.isIntact(block)) return;
    const damage = seals.unpainted(paintStartOf(block), block.chunk + block.paintEnd);
    const tag = block.chunk + block.stride - format.overhead;
    block.isRuined ||= hasLostTag || damage?.end === tag;
    seals.report(block, hasLostTag ? including(damage, tag) : damage, moment);
  }

  #hasWholeGuards(block: SealedBlock): boolean {
    const { chunk, stride } = block;
    const { words } = this.#seals;
    const { overhead } = this.format;
    const { all } = words;
    const head = chunk >>> 2;
    const tail = (chunk + stride) >>> 2;
    return (
      all[head - 1] === block.headTag &&
      all[tail - 1] === block.tailTag &&
      (overhead === WORD ||
        (all[head - 2] === block.outerHeadTag && all[tail - 2] === block.outerTailTag)) &&
      words.areWordsPainted(this.#frontStart(block), chunk - overhead) &&
      words.areWordsPainted(chunk + stride, this.#backEnd(block))
    );
  }

  /** Puts the tags back. Returns the damage after the block, or if there is none, before it. */
  #mend(block: SealedBlock, moment: Moment): Damage | undefined {
    const [seals, { watched, format }] = [this.#seals, this];
    const { chunk, stride } = block;
    const [next, start, end] = [chunk + stride, this.#frontStart(block), this.#backEnd(block)];
    let before = seals.unpainted(start, chunk - format.overhead);
    let after = seals.unpainted(paintStartOf(block), chunk + block.paintEnd);
    after = seals.unpainted(next, end, after);
    if (format.overhead > WORD) {
      before = this.#restore(chunk - 2 * WORD, block.outerHeadTag, before);
      after = this.#restore(next - 2 * WORD, block.outerTailTag, after);
    }
    // The allocator may have marked the chunk free by the time that it reads the size.
    if (moment !== "measured" || format.strideAt(watched, chunk) !== stride)
      before = this.#restore(chunk - WORD, block.headTag, before);
    if (format.stretchesChunks && format.isInUse(watched, next))
      block.tailTag = watched.word(next - WORD) | 0;
    after = this.#restore(next - WORD, block.tailTag, after);
    block.isRuined ||= before?.start === start || after?.end === end;
    if (after?.end === end) this.#ruinNext(block);
    if (before?.start === start && this.#isOverrun(block)) block.isExcused = true;
    return after ?? before;
  }

  /** The tag of its first guard may be lost, and no record has all of that. */
  #ruinNext({ base, total }: SealedBlock): void {
    const next = this.watched.ledger.around(base + total + this.format.overhead);
    if (next instanceof SealedBlock) next.isRuined = true;
  }

  /** Whether an overflow of the block before it has come this far. That is the one to report. */
  #isOverrun({ base }: SealedBlock): boolean {
    const previous = this.watched.ledger.around(base - this.format.overhead - 1);
    if (!(previous instanceof SealedBlock && previous.sealer && previous.isGuarded)) return false;
    const end = this.#backEnd(previous);
    return !this.#seals.words.isPainted(end - 1, end);
  }

  #restore(address: number, tag: number, damage: Damage | undefined): Damage | undefined {
    const changes = this.watched.word(address) ^ tag;
    for (let byte = 0; byte < WORD; byte++)
      if ((changes >>> (8 * byte)) & 0xff) damage = including(damage, address + byte);
    this.watched.setWord(address, tag);
    return damage;
  }

  #frontStart({ base, chunk }: SealedBlock): number {
    return Math.max(base, chunk - PAINTED);
  }

  #backEnd({ base, total, chunk, stride }: SealedBlock): number {
    return Math.min(base + total, chunk + stride + PAINTED);
  }
}
