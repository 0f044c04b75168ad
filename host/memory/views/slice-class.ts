// The class of one element type's slices, with the methods that loops call. Each type has its own, so
// that the engine can inline them, and then need not allocate the views that they give.

import { generate } from "../generation/generate.js";
import type { Lease } from "../lease.js";
import { accessSource, windowSource } from "./access-source.js";
import type { Accessor, Reach } from "./accessor.js";
import { addressInSlice, elementAt, slicePrototype, type SliceClass } from "./slice.js";

interface BareSlice {
  readonly lease: Lease;
  readonly address: number;
  readonly length: number;
}

type BareClass = new (lease: Lease, address: number, length: number) => BareSlice;

/** It gives an iterator the language's helpers, such as `map`, where the runtime has them. */
const iteratorPrototype = /* @__PURE__ */ (() =>
  Object.getPrototypeOf(Object.getPrototypeOf([].values())) as object)();

export function defineSliceClass(element: Accessor, reach: Reach): SliceClass {
  const Slice = generatedClass(element, reach) ?? closureClass(element);
  Object.setPrototypeOf(Slice.prototype, slicePrototype);
  Object.defineProperty(Slice.prototype, "element", { value: element });
  return Slice as unknown as SliceClass;
}

function generatedClass(element: Accessor, reach: Reach): BareClass | undefined {
  const { bindings, get, set } = accessSource(element, reach, 0);
  const size = Number(element.type.size);
  // The array that the fields are likeliest to use, so that the engine loads it once for both.
  const array = element.type.align >= 8 ? "f64" : "u8";
  // Opening the lease here refreshes it after growth, so the fields' own slow paths stay cold.
  const isOpen = `${windowSource(reach)}.${array}.length > 0`;
  const isInside = `typeof index === "number" && index >>> 0 === index && index < this.length`;
  const start = `const lease = this.lease, memory = this.memory;
    const address = ${isInside} && ${isOpen} ? this.address + index * ${size} : +addressInSlice(this, index);`;
  const part = element.viewClass ? "return new View0(lease, address, memory);" : get;
  // A result that is made in two places is allocated.
  return generate(
    { ...bindings, addressInSlice, elementAt, iteratorPrototype },
    `const partAt = (lease, address, memory) => { ${part} };
    class Elements {
      constructor({ lease, memory, address, length }) { this.lease = lease; this.memory = memory; this.address = address; this.left = length; }
      next() {
        const lease = this.lease, memory = this.memory, address = this.address;
        let value, done = true;
        if (this.left > 0) {
          if (!(${isOpen})) lease.open(address);
          this.left--; this.address = address + ${size};
          value = partAt(lease, address, memory); done = false;
        }
        return { value, done };
      }
    }
    Object.setPrototypeOf(Elements.prototype, iteratorPrototype);
    return class Slice {
      constructor(lease, address, length) { this.lease = lease; this.address = address; this.length = length; this.memory = lease.memory; }
      get(index) { ${start} ${part} }
      set(index, value) { ${start} ${set} }
      at(index) { return ${isInside} ? this.get(index) : elementAt(this, index); }
      [Symbol.iterator]() { this.lease.open(this.address); return new Elements(this); }
    };`,
  );
}

/** One class for all types, so that its fields are quick to find. Its `next` is the type's own. */
class Elements {
  declare readonly lease: Lease;
  declare address: number;
  declare left: number;
  declare readonly next: (this: Elements) => { value: unknown; done: boolean };

  constructor({ lease, address, length }: BareSlice, next: Elements["next"]) {
    this.lease = lease;
    this.address = address;
    this.left = length;
    this.next = next;
  }
}

function closureClass({ type: { size }, get, set }: Accessor): BareClass {
  Object.setPrototypeOf(Elements.prototype, iteratorPrototype);
  const next: Elements["next"] = function () {
    let value: unknown;
    let done = true;
    if (this.left > 0) {
      value = get(this.lease, this.address);
      done = false;
      this.left--;
      this.address += size;
    }
    return { value, done };
  };

  const addressOf = (slice: BareSlice, index: number): number =>
    isInside(slice, index) ? slice.address + index * size : +addressInSlice(slice, index);

  return class Slice {
    constructor(
      readonly lease: Lease,
      readonly address: number,
      readonly length: number,
    ) {}

    get(index: number): unknown {
      return get(this.lease, addressOf(this, index));
    }

    set(index: number, value: unknown): void {
      set(this.lease, addressOf(this, index), value);
    }

    at(index: number): unknown {
      return isInside(this, index)
        ? get(this.lease, this.address + index * size)
        : elementAt(this, index);
    }

    [Symbol.iterator](): Elements {
      this.lease.open(this.address);
      return new Elements(this, next);
    }
  };
}

function isInside(slice: BareSlice, index: number): boolean {
  return typeof index === "number" && index >>> 0 === index && index < slice.length;
}
