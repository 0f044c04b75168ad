// The class of one element type's slices, with the methods that loops call. Each type has its own, so
// that the engine can inline them, and then need not allocate the views that they give.

import { generate } from "../generation/generate.js";
import type { Lease } from "../lease.js";
import { refuseAssignment } from "../values/refusals.js";
import { accessSource, windowSource } from "./access-source.js";
import type { Accessor, Reach } from "./accessor.js";
import { addressInSlice, elementAt, slicePrototype, type SliceClass } from "./slice.js";

interface BareSlice {
  readonly "linmem:lease": Lease;
  readonly "linmem:start": number;
  readonly "linmem:length": number;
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
  const isInside = `typeof index === "number" && index >>> 0 === index && index < this["linmem:length"]`;
  const start = `const lease = this["linmem:lease"], memory = this["linmem:memory"];
    const address = ${isInside} && ${isOpen} ? this["linmem:start"] + index * ${size} : +addressInSlice(this, index);`;
  const part = element.viewClass ? "return new View0(lease, address, memory);" : get;
  // A result that is made in two places is allocated.
  return generate(
    { ...bindings, addressInSlice, elementAt, iteratorPrototype, refuseLength },
    `const partAt = (lease, address, memory) => { ${part} };
    class Elements {
      constructor(slice) {
        this["linmem:lease"] = slice["linmem:lease"]; this["linmem:memory"] = slice["linmem:memory"];
        this["linmem:start"] = slice["linmem:start"]; this["linmem:left"] = slice["linmem:length"];
      }
      next() {
        const lease = this["linmem:lease"], memory = this["linmem:memory"], address = this["linmem:start"];
        let value, done = true;
        if (this["linmem:left"] > 0) {
          if (!(${isOpen})) lease.open(address);
          this["linmem:left"]--; this["linmem:start"] = address + ${size};
          value = partAt(lease, address, memory); done = false;
        }
        return { value, done };
      }
    }
    Object.setPrototypeOf(Elements.prototype, iteratorPrototype);
    return class Slice {
      constructor(lease, address, length) {
        this["linmem:lease"] = lease; this["linmem:start"] = address;
        this["linmem:length"] = length; this["linmem:memory"] = lease.memory;
      }
      get length() { return this["linmem:length"]; }
      set length(_) { throw refuseLength(); }
      get(index) { ${start} ${part} }
      set(index, value) { ${start} ${set} }
      at(index) { return ${isInside} ? this.get(index) : elementAt(this, index); }
      [Symbol.iterator]() { this["linmem:lease"].open(this["linmem:start"]); return new Elements(this); }
    };`,
  );
}

/** One class for all types, so that its fields are quick to find. Its `next` is the type's own. */
class Elements {
  declare readonly "linmem:lease": Lease;
  declare "linmem:start": number;
  declare "linmem:left": number;
  declare readonly next: (this: Elements) => { value: unknown; done: boolean };

  constructor(slice: BareSlice, next: Elements["next"]) {
    this["linmem:lease"] = slice["linmem:lease"];
    this["linmem:start"] = slice["linmem:start"];
    this["linmem:left"] = slice["linmem:length"];
    this.next = next;
  }
}

function closureClass({ type: { size }, get, set }: Accessor): BareClass {
  Object.setPrototypeOf(Elements.prototype, iteratorPrototype);
  const next: Elements["next"] = function () {
    let value: unknown;
    let done = true;
    if (this["linmem:left"] > 0) {
      value = get(this["linmem:lease"], this["linmem:start"]);
      done = false;
      this["linmem:left"]--;
      this["linmem:start"] += size;
    }
    return { value, done };
  };

  const addressOf = (slice: BareSlice, index: number): number =>
    isInside(slice, index) ? slice["linmem:start"] + index * size : +addressInSlice(slice, index);

  return class Slice {
    declare readonly "linmem:lease": Lease;
    declare readonly "linmem:start": number;
    declare readonly "linmem:length": number;

    constructor(lease: Lease, address: number, length: number) {
      this["linmem:lease"] = lease;
      this["linmem:start"] = address;
      this["linmem:length"] = length;
    }

    get length(): number {
      return this["linmem:length"];
    }

    set length(_: number) {
      throw refuseLength();
    }

    get(index: number): unknown {
      return get(this["linmem:lease"], addressOf(this, index));
    }

    set(index: number, value: unknown): void {
      set(this["linmem:lease"], addressOf(this, index), value);
    }

    at(index: number): unknown {
      return isInside(this, index)
        ? get(this["linmem:lease"], this["linmem:start"] + index * size)
        : elementAt(this, index);
    }

    [Symbol.iterator](): Elements {
      this["linmem:lease"].open(this["linmem:start"]);
      return new Elements(this, next);
    }
  };
}

function refuseLength(): Error {
  return refuseAssignment("a slice's length", "use subslice or withLength");
}

function isInside(slice: BareSlice, index: number): boolean {
  return typeof index === "number" && index >>> 0 === index && index < slice["linmem:length"];
}
