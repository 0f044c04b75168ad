import { BoundsError, CastError } from "../../errors.js";
import { array } from "../../layout/arrays.js";
import { isCount } from "../../layout/limits.js";
import type { Layout } from "../../layout/model.js";
import { count, hex, show } from "../../phrases.js";
import type { Accessor } from "./accessor.js";
import { fieldOf, readColumn, wholeElement, writeColumn, type Elements } from "./columns.js";
import { elementBytes } from "../values/typed-arrays.js";
import { codecOf, lengthOf } from "../values/codec.js";
import type { Lease } from "../lease.js";
import { INSPECT, PLACE, Reference, inspectPlace } from "../place.js";
import { checkPartCount } from "../value-count.js";
import { checkRoom, elementsOf, writeWhole } from "../values/values.js";

export type SliceClass = new (lease: Lease, address: number, length: number) => SliceBase;

/**
 * All of a slice but its element type, which a subclass gives. See `Slice` for the methods. Its state
 * has keys that nobody assigns by mistake. They are strings for the reason that `Reference` gives.
 */
export abstract class SliceBase extends Reference {
  declare protected readonly "linmem:lease": Lease;
  declare protected readonly "linmem:start": number;
  /** These two are on the subclass's prototype. */
  declare readonly length: number;
  declare protected readonly element: Accessor;

  abstract get(index: number): unknown;
  abstract set(index: number, value: unknown): void;
  abstract at(index: number): unknown;

  get first(): unknown {
    return this.at(0);
  }

  get last(): unknown {
    return this.at(-1);
  }

  swap(first: number, second: number): void {
    const [a, b] = [addressInSlice(this, first), addressInSlice(this, second)];
    const { size } = this.element.type;
    const { memory } = this["linmem:lease"];
    memory.checkRange(Math.max(a, b), size);
    this["linmem:lease"].openTo("write", a, size);
    const bytes = this["linmem:lease"].openTo("write", b, size).u8;
    for (let offset = 0; offset < size; offset++) {
      const held = bytes[a + offset]!;
      bytes[a + offset] = bytes[b + offset]!;
      bytes[b + offset] = held;
    }
  }

  subslice(start: number, end = this.length): SliceBase {
    if (!isCount(start) || !isCount(end) || start > end || end > this.length) {
      throw outOfRange(`range ${show(start)} to ${show(end)}`, this.length, { start, end });
    }
    return this.derive(this["linmem:start"] + start * this.element.type.size, end - start);
  }

  splitAt(index: number): [SliceBase, SliceBase] {
    return [this.subslice(0, index), this.subslice(index)];
  }

  windows(size: number): IterableIterator<SliceBase> {
    if (!Number.isInteger(size) || size < 1) {
      throw new BoundsError(
        "INDEX_OUT_OF_RANGE",
        `a window holds at least 1 element, not ${show(size)}`,
        { size },
      );
    }
    return this.eachWindow(size);
  }

  withLength(length: number): SliceBase {
    const size = sizeOfElements(this.element.type, length);
    this["linmem:lease"].open(this["linmem:start"]);
    checkRoom(this["linmem:lease"], this["linmem:start"], size);
    this["linmem:lease"].memory.checkRange(this["linmem:start"], size);
    return this.derive(this["linmem:start"], length);
  }

  assign(values: ArrayLike<unknown>): void {
    const element = this.element.type;
    const fits = (lengthOf(values) ?? Infinity) <= this.length;
    // The array of this length is needed only to word a refusal.
    const type = fits ? elementsOf(element) : array(element, this.length);
    // Shared memory is written element by element, which would overwrite a source that overlaps.
    const mayOverlap =
      this["linmem:lease"].memory.isShared &&
      ArrayBuffer.isView(values) &&
      !elementBytes(element, values);
    const source = mayOverlap ? Array.from(values) : values;
    writeWhole(type, codecOf(type), this["linmem:lease"], this["linmem:start"], source);
  }

  toArray(lenient = false): unknown[] {
    const { type } = this.element;
    checkPartCount(type, this.length);
    const { load } = codecOf(type, lenient);
    const { data } = this["linmem:lease"].openTo(
      "read",
      this["linmem:start"],
      this.length * type.size,
    );
    const values: unknown[] = [];
    for (let index = 0; index < this.length; index++)
      values.push(load(data, this["linmem:start"] + index * type.size));
    return values;
  }

  toTypedArray(into?: unknown): ArrayBufferView {
    return readColumn(this[PLACE](), wholeElement(this.element.type), into);
  }

  readField(path: string, into?: unknown): ArrayBufferView {
    return readColumn(this[PLACE](), fieldOf(this.element.type, path), into);
  }

  writeField(path: string, values: unknown): void {
    writeColumn(this[PLACE](), fieldOf(this.element.type, path), values);
  }

  uncheckedTypedArray(): ArrayBufferView {
    const { type, direct } = this.element;
    const memory = this["linmem:lease"].open(this["linmem:start"]);
    if (type.kind !== "scalar" || !direct) {
      const message = `there is no typed array of ${type.name} at ${hex(this["linmem:start"])}: it takes aligned little-endian numbers`;
      throw new CastError("MISALIGNED", message, {
        address: this["linmem:start"],
        align: type.align,
      });
    }
    const start = this["linmem:start"] / type.size;
    return memory[type.name as "u8"].subarray(start, start + this.length);
  }

  toJSON(): unknown[] {
    return this.toArray();
  }

  [PLACE](): Elements {
    return {
      lease: this["linmem:lease"],
      address: this["linmem:start"],
      type: this.element.type,
      length: this.length,
    };
  }

  [INSPECT](): unknown {
    return inspectPlace(this[PLACE](), () => this.toArray(true));
  }

  private derive(address: number, length: number): SliceBase {
    this["linmem:lease"].open(address);
    return new (this.constructor as SliceClass)(this["linmem:lease"], address, length);
  }

  private *eachWindow(size: number): IterableIterator<SliceBase> {
    this["linmem:lease"].open(this["linmem:start"]);
    for (let start = 0; start + size <= this.length; start++)
      yield this.subslice(start, start + size);
  }
}

/** The slow part of `get` and `set`, which renews the lease's arrays or throws. */
export function addressInSlice(slice: object, index: number): number {
  const { lease, address, type, length } = (slice as SliceBase)[PLACE]();
  lease.open(address);
  if (isCount(index) && index < length) return address + index * type.size;
  throw outOfRange(`index ${show(index)}`, length, { index });
}

/** `at`, for an index that may be negative or outside. */
export function elementAt(bare: object, index: number): unknown {
  const slice = bare as SliceBase;
  const { lease, address } = slice[PLACE]();
  lease.open(address);
  if (typeof index !== "number") return undefined;
  const position = index < 0 ? index + slice.length : index;
  return isCount(position) && position < slice.length ? slice.get(position) : undefined;
}

export function sizeOfElements(element: Layout, length: number): number {
  if (isCount(length)) return element.size * length;
  throw new BoundsError(
    "INDEX_OUT_OF_RANGE",
    `a slice's length must be a whole number, not ${show(length)}`,
    { length },
  );
}

function outOfRange(what: string, length: number, details: Record<string, number>): BoundsError {
  const message = `${what} is outside a slice of ${count(length, "element")}`;
  return new BoundsError("INDEX_OUT_OF_RANGE", message, { ...details, length });
}

function isNumeric(key: string | symbol): key is string {
  return typeof key === "string" && `${+key}` === key;
}

/** Gives `slice[i]` its meaning. Methods are found earlier in the chain and never come here. */
export const slicePrototype = /* @__PURE__ */ (() => {
  const indexing = new Proxy(Object.create(Reference.prototype) as object, {
    get: (target, key, slice: SliceBase): unknown =>
      isNumeric(key) ? slice.get(Number(key)) : Reflect.get(target, key, slice),
    set(target, key, value, slice: SliceBase) {
      if (!isNumeric(key)) return Reflect.set(target, key, value, slice);
      slice.set(Number(key), value);
      return true;
    },
  });
  // With these in the chain, a constructor's assignments stop short of the proxy.
  Object.assign(SliceBase.prototype, {
    "linmem:lease": null,
    "linmem:start": 0,
    "linmem:length": 0,
    "linmem:memory": null,
  });
  return Object.setPrototypeOf(SliceBase.prototype, indexing) as object;
})();
