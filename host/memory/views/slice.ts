import { BoundsError, CastError } from "../../errors.js";
import { array } from "../../layout/arrays.js";
import { isCount } from "../../layout/limits.js";
import type { Layout } from "../../layout/model.js";
import { count, hex, show } from "../../phrases.js";
import { accessSource, windowSource } from "./access-source.js";
import type { Accessor, Reach } from "./accessor.js";
import { codecOf } from "../values/codec.js";
import { generate } from "../generation/generate.js";
import type { Lease, Place } from "../lease.js";
import { INSPECT, PLACE, Reference, inspectPlace } from "../place.js";
import { checkPartCount } from "../value-count.js";
import { checkRoom, writeWhole } from "../values/values.js";

export type SliceClass = new (lease: Lease, address: number, length: number) => SliceBase;

/** All of a slice but its element type, which a subclass gives. See `Slice` for the methods. */
export abstract class SliceBase extends Reference {
  declare protected readonly lease: Lease;
  declare protected readonly address: number;
  declare readonly length: number;
  /** On the subclass's prototype. */
  declare protected readonly element: Accessor;

  get(index: number): unknown {
    return this.element.get(this.lease, this.addressAt(index));
  }

  set(index: number, value: unknown): void {
    this.element.set(this.lease, this.addressAt(index), value);
  }

  at(index: number): unknown {
    this.lease.open(this.address);
    const position = index < 0 ? index + this.length : index;
    return isCount(position) && position < this.length ? this.get(position) : undefined;
  }

  get first(): unknown {
    return this.at(0);
  }

  get last(): unknown {
    return this.at(-1);
  }

  subslice(start: number, end = this.length): SliceBase {
    if (!isCount(start) || !isCount(end) || start > end || end > this.length) {
      throw outOfRange(`range ${show(start)} to ${show(end)}`, this.length, { start, end });
    }
    return this.derive(this.address + start * this.element.type.size, end - start);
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
    return this.each(this.length - size + 1, (start) => this.subslice(start, start + size));
  }

  withLength(length: number): SliceBase {
    const size = sizeOfElements(this.element.type, length);
    this.lease.open(this.address);
    checkRoom(this.lease, this.address, size);
    this.lease.memory.checkRange(this.address, size);
    return this.derive(this.address, length);
  }

  assign(values: ArrayLike<unknown>): void {
    const type = array(this.element.type, this.length);
    // Shared memory is written element by element, which would overwrite a source that overlaps.
    const mayOverlap = this.lease.memory.isShared && ArrayBuffer.isView(values);
    const source = mayOverlap ? Array.from(values) : values;
    writeWhole(type, codecOf(type), this.lease, this.address, source);
  }

  toArray(lenient = false): unknown[] {
    const { type } = this.element;
    checkPartCount(type, this.length);
    const { load } = codecOf(type, lenient);
    const { data } = this.lease.open(this.address);
    return Array.from({ length: this.length }, (_, index) =>
      load(data, this.address + index * type.size),
    );
  }

  uncheckedTypedArray(): ArrayBufferView {
    const { type, direct } = this.element;
    const memory = this.lease.open(this.address);
    if (type.kind !== "scalar" || !direct) {
      const message = `there is no typed array of ${type.name} at ${hex(this.address)}: it takes aligned little-endian numbers`;
      throw new CastError("MISALIGNED", message, { address: this.address, align: type.align });
    }
    const start = this.address / type.size;
    return memory[type.name as "u8"].subarray(start, start + this.length);
  }

  [Symbol.iterator](): IterableIterator<unknown> {
    return this.each(this.length, (index) => this.get(index));
  }

  toJSON(): unknown[] {
    return this.toArray();
  }

  [PLACE](): Place {
    return {
      lease: this.lease,
      address: this.address,
      type: this.element.type,
      length: this.length,
    };
  }

  [INSPECT](): unknown {
    return inspectPlace(this[PLACE](), () => this.toArray(true));
  }

  protected addressAt(index: number): number {
    this.lease.open(this.address);
    if (isCount(index) && index < this.length) return this.address + index * this.element.type.size;
    throw outOfRange(`index ${show(index)}`, this.length, { index });
  }

  private derive(address: number, length: number): SliceBase {
    this.lease.open(address);
    return new (this.constructor as SliceClass)(this.lease, address, length);
  }

  private *each<T>(length: number, item: (index: number) => T): IterableIterator<T> {
    this.lease.open(this.address);
    for (let index = 0; index < length; index++) yield item(index);
  }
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
  return typeof key === "string" && String(Number(key)) === key;
}

/** Gives `slice[i]` its meaning. Methods are found earlier in the chain and never come here. */
const sliceBase = /* @__PURE__ */ (() => {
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
  Object.assign(SliceBase.prototype, { lease: null, address: 0, length: 0, memory: null });
  return Object.setPrototypeOf(SliceBase.prototype, indexing) as object;
})();

export function defineSliceClass(element: Accessor, reach: Reach): SliceClass {
  const Slice = generatedClass(element, reach) ?? closureClass();
  Object.setPrototypeOf(Slice.prototype, sliceBase);
  Object.defineProperty(Slice.prototype, "element", { value: element });
  return Slice as SliceClass;
}

type BareClass = new (lease: Lease, address: number, length: number) => object;

function generatedClass(element: Accessor, reach: Reach): BareClass | undefined {
  const { bindings, get, set } = accessSource(element, reach, 0);
  // Opening the lease here refreshes it after growth, so the fields' own slow paths stay cold.
  const start = `
    const lease = this.lease, memory = this.memory;
    const address = typeof index === "number" && index >>> 0 === index && index < this.length && ${windowSource(reach)}.u8.length > 0
      ? this.address + index * ${Number(element.type.size)}
      : +this.addressAt(index);`;
  return generate(
    bindings,
    `return class Slice {
      constructor(lease, address, length) { this.lease = lease; this.address = address; this.length = length; this.memory = lease.memory; }
      get(index) { ${start} ${get} }
      set(index, value) { ${start} ${set} }
    };`,
  );
}

function closureClass(): BareClass {
  return class Slice {
    constructor(
      readonly lease: Lease,
      readonly address: number,
      readonly length: number,
    ) {}
  };
}
