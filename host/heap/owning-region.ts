import { OwnershipError, ValueError } from "../errors.js";
import type { Placed } from "../layout/infer.js";
import { checkLayout, isCount } from "../layout/limits.js";
import type { Layout } from "../layout/model.js";
import { u8 } from "../layout/scalars.js";
import { measureCString } from "../memory/text/c-string.js";
import { toAddress, type Address } from "../memory/linear-memory.js";
import { addressOf, isReference, placeOf } from "../memory/place.js";
import { checkIsFunction, checkIsOptions } from "../memory/values/refusals.js";
import { sizeOfElements } from "../memory/views/slice.js";
import { StrView } from "../memory/views/str.js";
import type { Owned, Slice, Str, View } from "../memory/views/view-types.js";
import { planOf, sliceAt, viewAt } from "../memory/views/views.js";
import { hex, show } from "../phrases.js";
import { takingNumbers } from "./address-size.js";
import { Arena, type ArenaOptions } from "./arena.js";
import { checkSameInstance } from "./export-owners.js";
import type { Ledger, OwnedBlock, Request } from "./ledger.js";
import { Region, type Claim } from "./region.js";

export interface AdoptOptions {
  /** What frees the block, such as a library's `thing_destroy`. By default, the module's `free`. */
  readonly free?: (address: number) => unknown;
  /** The size of the block, where it is more than the value's, as with a flexible array. */
  readonly size?: number;
}

/** A region whose every allocation is a block of its own: a heap or a scope. */
export abstract class OwningRegion extends Region<Disposable> {
  readonly #ledger: Ledger;

  /** @internal */
  constructor(ledger: Ledger) {
    super(ledger.memory);
    this.#ledger = ledger;
  }

  /** @internal Every block and arena is made through this, so that a scope can keep them. */
  protected abstract own<T extends OwnedBlock | Arena>(make: () => T): T;

  /** A new arena. Without options it grows as needed. */
  arena(options?: ArenaOptions): Arena {
    return this.own(() => new Arena(this.#ledger, options));
  }

  /**
   * Takes over a block that the module allocated, as if `alloc` had made it.
   * @example using image = heap.adopt(Image, exports.image_new(), { free: exports.image_free });
   */
  adopt<T extends Layout>(
    type: T,
    target: Address | Placed<T> | null,
    options?: AdoptOptions,
  ): Owned<View<T>> {
    planOf(type);
    const address = typeof target === "object" ? addressOf(target) : target;
    if (isReference(target) && !placeOf(target).lease.memory.isSameAs(this.#ledger.memory)) {
      const message = `cannot adopt the ${type.name} at ${hex(toAddress(address))}: it is in another memory`;
      throw new OwnershipError("NOT_OWNED", message, { address });
    }
    const block = this.#adopt(address, { size: type.size, align: type.align, type }, options);
    return viewAt(type, block.lease, block.address) as Owned<View<T>>;
  }

  /** As `adopt`, for a block of `length` elements. */
  adoptSlice<T extends Layout>(
    element: T,
    address: Address,
    length: number,
    options?: AdoptOptions,
  ): Owned<Slice<T>> {
    checkLayout(element, "the first argument of adoptSlice");
    const size = sizeOfElements(element, length);
    const block = this.#adopt(
      address,
      { size, align: element.align, type: element, length },
      options,
    );
    return sliceAt(element, block.lease, block.address, length) as Owned<Slice<T>>;
  }

  /** As `adopt`, for a NUL-terminated string. */
  adoptCString(address: Address, options?: AdoptOptions): Owned<Str> {
    const { memory } = this.#ledger;
    const length =
      toAddress(address) === 0 ? 0 : measureCString(memory, memory.checkRange(address, 1));
    const request = { size: length + 1, align: 1, type: u8, length, label: "C string" };
    const block = this.#adopt(address, request, options);
    return new StrView(block.lease, block.address, length);
  }

  /** @internal */
  protected claim(request: Request): Claim {
    return this.own(() => this.#ledger.allocate(request));
  }

  #adopt(address: Address, request: Request, options: AdoptOptions = {}): OwnedBlock {
    checkIsOptions(options, "adopt");
    const { free, size = request.size } = options;
    if (!isCount(size) || size < request.size)
      throw new ValueError(
        "INVALID_VALUE",
        `size must be a whole number of at least ${request.size}, not ${show(size)}`,
      );
    // A misspelt export would otherwise be freed by the wrong function.
    if ("free" in options) checkIsFunction(free, "free");
    checkSameInstance(free, this.#ledger.memory, "free");
    const adopted = { ...request, size, free: free && takingNumbers(free) };
    return this.own(() => this.#ledger.adopt(address, adopted));
  }
}
