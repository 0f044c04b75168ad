import { AllocationError, attempt, type Attempt } from "../errors.js";
import type { Input } from "../layout/infer.js";
import { checkLayout, isAlignment } from "../layout/limits.js";
import type { Layout } from "../layout/model.js";
import { u8 } from "../layout/scalars.js";
import { codecOf, lengthOf } from "../memory/values/codec.js";
import { Draft } from "../memory/values/draft.js";
import type { Lease } from "../memory/lease.js";
import type { LinearMemory } from "../memory/linear-memory.js";
import type { Codec } from "../memory/values/scalar-codec.js";
import {
  borrowScratch,
  copyBytes,
  returnScratch,
  zeroBytes,
  type Scratch,
} from "../memory/scratch.js";
import { sizeOfElements } from "../memory/views/slice.js";
import { StrView } from "../memory/views/str.js";
import {
  MAX_BYTES_PER_UNIT,
  checkText,
  encodeForC,
  encodeUtf8,
  type TextOptions,
} from "../memory/text/utf8.js";
import { elementsOf, sizeWith } from "../memory/values/values.js";
import type { Slice, Str, View } from "../memory/views/view-types.js";
import { planOf, sliceAt, viewAt } from "../memory/views/views.js";
import { show } from "../phrases.js";
import type { Request } from "./ledger.js";

export interface AllocOptions {
  /** A larger alignment than the type's own: a power of two. */
  readonly align?: number;
}

/** Space that has been set aside, and the lease that its views will hold. */
export interface Claim {
  readonly address: number;
  readonly lease: Lease;
}

/**
 * Somewhere to allocate: a heap, an arena or a scope. A value is checked before any space is
 * taken, so a refused one leaves nothing behind. `Extra` is what the results can do besides.
 */
export abstract class Region<Extra = unknown> {
  readonly #memory: LinearMemory;

  /** @internal */
  constructor(memory: LinearMemory) {
    this.#memory = memory;
  }

  /** @internal */
  protected abstract claim(request: Request): Claim;

  /**
   * A new value, zero but for what `value` gives.
   * @example const rect = heap.alloc(Rect, { width: 3, height: 4 });
   */
  alloc<T extends Layout>(type: T, value?: Input<T>, options?: AllocOptions): View<T> & Extra {
    const plan = planOf(type);
    const size = plan.flexible ? sizeWith(type, value) : type.size;
    const request = { size, align: alignFor(type, options), type };
    const { lease, address } =
      value === undefined
        ? this.claimZeroed(request)
        : this.claimWith(request, type, plan.codec, value);
    return viewAt(type, lease, address) as View<T> & Extra;
  }

  /**
   * New elements: a number of zeroed ones, or copies of the given values.
   * @example heap.allocSlice(u8, 1024); heap.allocSlice(f32, [1, 2, 3]);
   */
  allocSlice<T extends Layout>(
    element: T,
    contents: number | ArrayLike<Input<T>>,
    options?: AllocOptions,
  ): Slice<T> & Extra {
    checkLayout(element, "the first argument of allocSlice");
    const given = lengthOf(contents);
    const length = given ?? (contents as number);
    const request = {
      size: sizeOfElements(element, length),
      align: alignFor(element, options),
      type: element,
      length,
    };
    const { lease, address } =
      given === undefined
        ? this.claimZeroed(request)
        : this.claimWith(request, elementsOf(element), codecOf(elementsOf(element)), contents);
    return sliceAt(element, lease, address, length) as Slice<T> & Extra;
  }

  /** A new NUL-terminated UTF-8 string. Text with a NUL or a lone surrogate in it is refused. */
  allocCString(text: string, options?: TextOptions): Str & Extra {
    checkText(text, "a C string");
    const scratch = borrowScratch(text.length * MAX_BYTES_PER_UNIT + 1);
    const length = encodeForC(text, scratch.u8, options?.lossy ?? false);
    scratch.u8[length] = 0;
    return this.claimText(scratch, {
      size: length + 1,
      align: 1,
      type: u8,
      length,
      label: "C string",
    });
  }

  /** New UTF-8 text with no NUL after it, to pass as an address and a length. */
  allocStr(text: string, options?: TextOptions): Str & Extra {
    checkText(text, "a string");
    const scratch = borrowScratch(text.length * MAX_BYTES_PER_UNIT);
    const length = encodeUtf8(text, scratch.u8, options?.lossy ?? false);
    return this.claimText(scratch, { size: length, align: 1, type: u8, length, label: "string" });
  }

  /** As `alloc`, returning a lack of space as a value. */
  tryAlloc<T extends Layout>(
    type: T,
    value?: Input<T>,
    options?: AllocOptions,
  ): Attempt<View<T> & Extra, AllocationError> {
    return attempt(AllocationError, () => this.alloc(type, value, options));
  }

  /** As `allocSlice`, returning a lack of space as a value. */
  tryAllocSlice<T extends Layout>(
    element: T,
    contents: number | ArrayLike<Input<T>>,
    options?: AllocOptions,
  ): Attempt<Slice<T> & Extra, AllocationError> {
    return attempt(AllocationError, () => this.allocSlice(element, contents, options));
  }

  /** As `allocCString`, returning a lack of space as a value. */
  tryAllocCString(text: string, options?: TextOptions): Attempt<Str & Extra, AllocationError> {
    return attempt(AllocationError, () => this.allocCString(text, options));
  }

  /** As `allocStr`, returning a lack of space as a value. */
  tryAllocStr(text: string, options?: TextOptions): Attempt<Str & Extra, AllocationError> {
    return attempt(AllocationError, () => this.allocStr(text, options));
  }

  private claimText(scratch: Scratch, request: Request & { length: number }): Str & Extra {
    const { lease, address } = this.claim(request);
    copyBytes(scratch, 0, lease.open(address), address, request.size);
    returnScratch(scratch);
    return new StrView(lease, address, request.length) as Str as Str & Extra;
  }

  private claimZeroed(request: Request): Claim {
    const claim = this.claim(request);
    zeroBytes(claim.lease.open(claim.address), claim.address, request.size);
    return claim;
  }

  private claimWith(request: Request, type: Layout, codec: Codec, value: unknown): Claim {
    const draft = new Draft(type, codec, value, request.size, this.#memory);
    const claim = this.claim(request);
    claim.lease.open(claim.address);
    draft.storeAt(claim.address);
    return claim;
  }
}

function alignFor(type: Layout, options: AllocOptions | undefined): number {
  if (options) checkOptionNames(options, ["align"]);
  const align = options?.align;
  if (align === undefined) return type.align;
  if (isAlignment(align)) return Math.max(align, type.align);
  throw refuseAlignment(align);
}

export function refuseAlignment(align: number): AllocationError {
  const message = `an alignment must be a power of two, not ${show(align)}`;
  return new AllocationError("INVALID_REQUEST", message, { align });
}

export function refuseSize(size: number): AllocationError {
  const message = `a size must be a whole number below 4 GiB, not ${show(size)}`;
  return new AllocationError("INVALID_REQUEST", message, { size });
}

/** A misspelt option would otherwise be left at its default. */
export function checkOptionNames(options: object, known: readonly string[]): void {
  const option = Object.keys(options).find((name) => !known.includes(name));
  if (option === undefined) return;
  const message = `${show(option)} is not an option here: use ${known.join(", ")}`;
  throw new AllocationError("INVALID_REQUEST", message, { option });
}
