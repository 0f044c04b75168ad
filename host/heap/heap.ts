import type { Input, Placed, Value } from "../layout/infer.js";
import { checkLayout } from "../layout/limits.js";
import type { Layout } from "../layout/model.js";
import { measureCString, readCString, type CStringOptions } from "../memory/c-string.js";
import { Lease } from "../memory/lease.js";
import { toAddress, type LinearMemory, type MemorySource } from "../memory/linear-memory.js";
import { notOwned, placeOf } from "../memory/place.js";
import { sizeOfElements } from "../memory/slice.js";
import { StrView } from "../memory/str.js";
import { writeWhole } from "../memory/values.js";
import type { Slice, Str, View } from "../memory/view-types.js";
import { planOf, sliceAt, viewAt } from "../memory/views.js";
import type { Allocator } from "./allocator.js";
import { ARENA_CHUNK, Arena, type ArenaOptions } from "./arena.js";
import type { HeapStats } from "./block.js";
import { Ledger, OwnedBlock, type Request } from "./ledger.js";
import { Region, type Claim } from "./region.js";

/** One module's memory and allocator. `attach` makes it. */
export class Heap extends Region<Disposable> {
  readonly #memory: LinearMemory;
  /** For views of addresses whose owner is unknown. It never ends. */
  readonly #lease: Lease;
  readonly #ledger: Ledger;
  readonly #moduleStats: (() => HeapStats) | undefined;

  /** @internal */
  constructor(memory: LinearMemory, allocator?: Allocator, moduleStats?: () => HeapStats) {
    super();
    this.#memory = memory;
    this.#lease = new Lease(memory);
    this.#ledger = new Ledger(memory, allocator);
    this.#moduleStats = moduleStats;
  }

  /** The memory that this heap is attached to. */
  get memory(): MemorySource {
    return this.#memory.source;
  }

  /**
   * A typed window on the bytes at `address`. Nothing is copied, and it survives memory growth.
   * @example heap.view(Rect, address).origin.x = 1;
   */
  view<T extends Layout>(type: T, address: number): View<T> {
    planOf(type);
    return viewAt(type, this.#lease, this.#memory.checkRange(address, type.size));
  }

  /** A window on `length` elements at `address`. */
  slice<T extends Layout>(element: T, address: number, length: number): Slice<T> {
    checkLayout(element, "the first argument of slice");
    const start = this.#memory.checkRange(address, sizeOfElements(element, length));
    return sliceAt(element, this.#lease, start, length);
  }

  /** A plain copy of the value at `address`. */
  read<T extends Layout>(type: T, address: number): Value<T> {
    const { codec } = planOf(type);
    const start = this.#memory.checkRange(address, type.size);
    return codec.load(this.#memory.data, start) as Value<T>;
  }

  /** Stores a value. Fields that are left out keep their bytes, and so do all if it throws. */
  write<T extends Layout>(type: T, address: number, value: Input<T>): void {
    const { codec } = planOf(type);
    writeWhole(type, codec, this.#lease, this.#memory.checkRange(address, type.size), value);
  }

  /** The text of the C string at `address`, or null for a null pointer. It is not freed. */
  readCString(address: number, options?: CStringOptions): string | null {
    return readCString(this.#memory, address, options);
  }

  /** The C string at `address`, not yet decoded, so that its raw bytes can be had. */
  cString(address: number, options?: Pick<CStringOptions, "maxBytes">): Str | null {
    if (toAddress(address) === 0) return null;
    const start = this.#memory.checkRange(address, 1);
    return new StrView(this.#lease, start, measureCString(this.#memory, start, options?.maxBytes));
  }

  /** Frees what `alloc`, `allocSlice` or `allocCString` gave, or its address. Null is ignored. */
  free(target: Placed | number | null): void {
    if (target === null || target === 0) return;
    this.#ledger.release(this.#blockOf(target), "it was freed");
  }

  /** A new arena in this heap. Without options it grows as needed. */
  arena(options?: ArenaOptions): Arena {
    return new Arena(this.#ledger, options);
  }

  /** The whole module's figures if it exports a tracker, and otherwise those of this heap's calls. */
  stats(): HeapStats {
    return this.#moduleStats?.() ?? this.#ledger.stats();
  }

  /** @internal Frees a block that the module allocated. */
  releaseUnowned(address: number): void {
    this.#ledger.allocator.release(address, 0, 1);
  }

  /** @internal */
  protected claim(request: Request): Claim {
    return this.#ledger.allocate(request);
  }

  #blockOf(target: Placed | number): OwnedBlock {
    if (typeof target === "number") {
      const block = this.#ledger.blocks.get(toAddress(target));
      if (!block || block.request.label === ARENA_CHUNK) throw notOwned(toAddress(target));
      return block;
    }
    const place = placeOf(target);
    const { owner } = place.lease;
    if (owner instanceof OwnedBlock && owner.ledger === this.#ledger && owner.isWhole(place))
      return owner;
    throw notOwned(place.address);
  }
}
