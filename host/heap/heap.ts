import type { Input, Placed, Value } from "../layout/infer.js";
import { checkLayout, invalidLayout } from "../layout/limits.js";
import type { Layout } from "../layout/model.js";
import { u8 } from "../layout/scalars.js";
import { measureCString, readCString, type CStringOptions } from "../memory/text/c-string.js";
import { Lease } from "../memory/lease.js";
import {
  toAddress,
  type Address,
  type LinearMemory,
  type MemorySource,
} from "../memory/linear-memory.js";
import { notOwned, placeOf } from "../memory/place.js";
import { sizeOfElements } from "../memory/views/slice.js";
import { StrView } from "../memory/views/str.js";
import { checkIsFunction } from "../memory/values/refusals.js";
import { fixedSize, writeWhole } from "../memory/values/values.js";
import type { Slice, Str, View } from "../memory/views/view-types.js";
import { planOf, sliceAt } from "../memory/views/views.js";
import { show } from "../phrases.js";
import type { WasmTable } from "../webassembly.js";
import type { Allocator, Exports } from "./allocator.js";
import type { HeapStats, LiveBlock } from "./block.js";
import { OwnedCallback, RECEIVER } from "./callback.js";
import type { Callback, CallbackLayout, Receiver } from "./callback.js";
import { SlotPool, type TableSource } from "./function-table.js";
import { Ledger, OwnedBlock, type Request } from "./ledger.js";
import { OwningRegion } from "./owning-region.js";
import type { Claim } from "./region.js";
import { Scope, runInScope } from "./scope.js";
import { withoutOverhead } from "./uncounted.js";

/** A module that counts its own allocations. */
export interface ModuleTracker {
  stats(): HeapStats;
  /** Runs its garbage collector. Undefined if it does not export that. */
  readonly collect: (() => unknown) | undefined;
}

/** One module's memory and allocator. `attach` makes it. */
export class Heap extends OwningRegion {
  readonly #memory: LinearMemory;
  /** For views of addresses whose owner is unknown. It never ends. */
  readonly #lease: Lease;
  readonly #ledger: Ledger;
  readonly #viewers = new WeakMap<Layout, (address: Address) => unknown>();
  readonly #exports: Exports;
  readonly #tracker: ModuleTracker | undefined;
  readonly #table: WasmTable | undefined;

  /** @internal */
  constructor(
    memory: LinearMemory,
    exports: Exports,
    allocator?: Allocator,
    tracker?: ModuleTracker,
    table?: WasmTable,
  ) {
    const ledger = new Ledger(memory, allocator);
    super(ledger);
    this.#memory = memory;
    this.#lease = new Lease(memory);
    this.#ledger = ledger;
    this.#tracker = tracker;
    this.#exports = exports;
    this.#table = table;
  }

  /** The memory that this heap is attached to. */
  get memory(): MemorySource {
    return this.#memory.source;
  }

  /**
   * A typed window on the bytes at `address`. Nothing is copied, and it survives memory growth.
   * @example heap.view(Rect, address).origin.x = 1;
   */
  view<T extends Layout>(type: T, address: Address): View<T> {
    return planOf(type).checkedView(this.#lease, address) as View<T>;
  }

  /**
   * `view` for one type. In a loop it is several times quicker, since the engine can then see the type.
   * @example
   * const nodeAt = heap.viewer(Node);
   * for (const address of addresses) sum += nodeAt(address).value;
   */
  viewer<T extends Layout>(type: T): (address: Address) => View<T> {
    const { checkedView } = planOf(type);
    const lease = this.#lease;
    // The engine knows a function by its identity, so each call must give the same one.
    if (!this.#viewers.has(type)) this.#viewers.set(type, (address) => checkedView(lease, address));
    return this.#viewers.get(type) as (address: Address) => View<T>;
  }

  /** A window on `length` elements at `address`. */
  slice<T extends Layout>(element: T, address: Address, length: number): Slice<T> {
    checkLayout(element, "the first argument of slice");
    const start = this.#memory.checkRange(address, sizeOfElements(element, length));
    return sliceAt(element, this.#lease, start, length);
  }

  /** A plain copy of the value at `address`. */
  read<T extends Layout>(type: T, address: Address): Value<T> {
    const { codec } = planOf(type);
    const start = this.#memory.checkRange(address, type.size);
    this.#memory.check?.("read", start, fixedSize(type));
    return codec.load(this.#memory.data, start) as Value<T>;
  }

  /** Stores a value. Fields that are left out keep their bytes, and so do all if it throws. */
  write<T extends Layout>(type: T, address: Address, value: Input<T>): void {
    const { codec, tryWrite } = planOf(type);
    const start = this.#memory.checkRange(address, type.size);
    if (!tryWrite(this.#lease, start, value)) writeWhole(type, codec, this.#lease, start, value);
  }

  /** The text of the C string at `address`, or null for a null pointer. It is not freed. */
  readCString(address: Address, options?: CStringOptions): string | null {
    return readCString(this.#memory, address, options);
  }

  /** The C string at `address`, not yet decoded, so that its raw bytes can be had. */
  cString(address: Address, options?: Pick<CStringOptions, "maxBytes">): Str | null {
    if (toAddress(address) === 0) return null;
    const start = this.#memory.checkRange(address, 1);
    return new StrView(this.#lease, start, measureCString(this.#memory, start, options?.maxBytes));
  }

  /** The UTF-8 text of `byteLength` bytes at `address`, not copied or decoded yet. */
  str(address: Address, byteLength: number): Str {
    const start = this.#memory.checkRange(address, sizeOfElements(u8, byteLength));
    return new StrView(this.#lease, start, byteLength);
  }

  /** Frees a block that was allocated or adopted, given it or its address. Null is ignored. */
  free(target: Placed | Address | null): void {
    if (target === null || target === 0 || target === 0n) return;
    this.#ledger.release(this.#blockOf(target), "it was freed");
  }

  /**
   * Gives a block to the module, which must now free it. Its views end, and the address is returned.
   * @example exports.list_push(list, heap.handOver(node));
   */
  handOver(target: Placed | Address): number {
    const block = this.#blockOf(target);
    this.#ledger.handOver(block);
    return block.address;
  }

  /**
   * A function pointer that the module may keep, until it is disposed.
   * @example using visit = heap.callback(Visit, (point) => console.log(point.x));
   */
  callback<Action>(type: CallbackLayout<Action>, action: NoInfer<Action>): Callback<Action> {
    const receiver = this.receiverOf(type);
    if (!receiver)
      throw invalidLayout(`heap.callback takes a type from callback(…) first, not ${show(type)}`);
    checkIsFunction(action, "a callback");
    const { table } = this;
    const pool = new SlotPool(table, receiver, this.#table ?? this.#exports, "owned");
    const slot = pool.take(receiver.around(action as CallableFunction));
    return new OwnedCallback(slot, { type, memory: this.#memory, table });
  }

  /** A scope, which releases all that it allocated when it is disposed, as by `using`. */
  scope(): Scope;
  /**
   * Runs `body` in a scope that ends when it returns or throws, or when its promise settles.
   * @example heap.scope((scope) => exports.greet(addressOf(scope.allocCString(name))));
   */
  scope<R>(body: (scope: Scope) => R): R;
  scope(body?: (scope: Scope) => unknown): unknown {
    if (body !== undefined) checkIsFunction(body, "the body of a scope");
    const scope = new Scope(this.#ledger);
    return body === undefined ? scope : runInScope(scope, body);
  }

  /** The blocks that this heap owns, oldest first. An arena is listed as its chunks. */
  blocks(): LiveBlock[] {
    return this.#ledger.blocks.values().map((block) => block.describe());
  }

  /** Whether new blocks note the call stack that made them. It costs microseconds, so it starts off. */
  get recordSites(): boolean {
    return this.#ledger.recordSites;
  }

  set recordSites(on: boolean) {
    this.#ledger.recordSites = on;
  }

  /** The whole module's figures if it exports a tracker, and otherwise those of this heap's calls. */
  stats(): HeapStats {
    return this.#tracker
      ? withoutOverhead(this.memory, this.#tracker.stats())
      : this.#ledger.stats();
  }

  /** @internal */
  get ledger(): Ledger {
    return this.#ledger;
  }

  /** @internal */
  get exports(): Exports {
    return this.#exports;
  }

  /** @internal */
  get table(): TableSource {
    return { given: this.#table, exports: this.#exports };
  }

  /** @internal Undefined for a type that `callback` did not make. */
  receiverOf(type: Layout): Receiver | undefined {
    return (type as { [RECEIVER]?: (heap: Heap) => Receiver } | null)?.[RECEIVER]?.(this);
  }

  /** @internal Takes the module's garbage out of its figures. */
  collect(): void {
    this.#tracker?.collect?.();
  }

  /** @internal Whether its figures include garbage that `collect` cannot take out. */
  get countsGarbage(): boolean {
    return this.#tracker !== undefined && !this.#tracker.collect;
  }

  /** @internal Frees a block that the module allocated. */
  releaseUnowned(address: number): void {
    this.#ledger.allocator.release(address, 0, 1);
  }

  /** @internal */
  protected own<T>(make: () => T): T {
    return make();
  }

  /** @internal Without `own`, whose closure costs a short string a tenth of its time. */
  protected override claim(request: Request): Claim {
    return this.#ledger.allocate(request);
  }

  #blockOf(target: Placed | Address): OwnedBlock {
    if (typeof target === "number" || typeof target === "bigint") {
      const block = this.#ledger.blocks.get(toAddress(target));
      if (!block || block.request.lend) throw notOwned(toAddress(target));
      return block;
    }
    const place = placeOf(target);
    const { owner } = place.lease;
    if (owner instanceof OwnedBlock && owner.ledger === this.#ledger && owner.isWhole(place))
      return owner;
    throw notOwned(place.address);
  }
}
