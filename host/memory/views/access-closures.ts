// How a view reaches a field where no code can be generated: what access-source.ts writes, as closures.
// V8 allocates a view unless it can inline all of its accesses, with no call between them. So these
// are as short as they can be, and the usual case does not even open the lease.

import { scalarBehind } from "../../layout/scalars.js";
import { NOTHING, type Lease } from "../lease.js";
import type { FieldAccessor, ViewClass } from "./accessor.js";
import type { State } from "./state-slots.js";

/**
 * The element that is `index` past the view's start. It gives `undefined` if the array is too short,
 * or the value does not fit.
 */
type Access = (state: State, index: number, value?: unknown) => unknown;

// One access that saw every kind of array would be slow for all of them. A read's lease is open.
const READS: Readonly<Record<string, Access>> = {
  u8: (state, index) => state.lease.memory.u8[state.address + index],
  i8: (state, index) => state.lease.memory.i8[state.address + index],
  u16: (state, index) => state.lease.memory.u16[(state.address >>> 1) + index],
  i16: (state, index) => state.lease.memory.i16[(state.address >>> 1) + index],
  u32: (state, index) => state.lease.memory.u32[(state.address >>> 2) + index],
  i32: (state, index) => state.lease.memory.i32[(state.address >>> 2) + index],
  u64: (state, index) => state.lease.memory.u64[(state.address >>> 3) + index],
  i64: (state, index) => state.lease.memory.i64[(state.address >>> 3) + index],
  f32: (state, index) => state.lease.memory.f32[(state.address >>> 2) + index],
  f64: (state, index) => state.lease.memory.f64[(state.address >>> 3) + index],
};
const WRITES: Readonly<Record<string, Access>> = {
  u8(state, index, value) {
    const array = state.lease.window.u8;
    index += state.address;
    return typeof value === "number" && (value & 0xff) === value && array[index] !== undefined
      ? (array[index] = value)
      : undefined;
  },
  i8(state, index, value) {
    const array = state.lease.window.i8;
    index += state.address;
    return typeof value === "number" && (value << 24) >> 24 === value && array[index] !== undefined
      ? (array[index] = value)
      : undefined;
  },
  u16(state, index, value) {
    const array = state.lease.window.u16;
    index += state.address >>> 1;
    return typeof value === "number" && (value & 0xffff) === value && array[index] !== undefined
      ? (array[index] = value)
      : undefined;
  },
  i16(state, index, value) {
    const array = state.lease.window.i16;
    index += state.address >>> 1;
    return typeof value === "number" && (value << 16) >> 16 === value && array[index] !== undefined
      ? (array[index] = value)
      : undefined;
  },
  u32(state, index, value) {
    const array = state.lease.window.u32;
    index += state.address >>> 2;
    return typeof value === "number" && value >>> 0 === value && array[index] !== undefined
      ? (array[index] = value)
      : undefined;
  },
  i32(state, index, value) {
    const array = state.lease.window.i32;
    index += state.address >>> 2;
    return typeof value === "number" && (value | 0) === value && array[index] !== undefined
      ? (array[index] = value)
      : undefined;
  },
  u64(state, index, value) {
    const array = state.lease.window.u64;
    index += state.address >>> 3;
    return typeof value === "bigint" &&
      BigInt.asUintN(64, value) === value &&
      array[index] !== undefined
      ? (array[index] = value)
      : undefined;
  },
  i64(state, index, value) {
    const array = state.lease.window.i64;
    index += state.address >>> 3;
    return typeof value === "bigint" &&
      BigInt.asIntN(64, value) === value &&
      array[index] !== undefined
      ? (array[index] = value)
      : undefined;
  },
  f32(state, index, value) {
    const array = state.lease.window.f32;
    index += state.address >>> 2;
    return typeof value === "number" && array[index] !== undefined
      ? (array[index] = value)
      : undefined;
  },
  f64(state, index, value) {
    const array = state.lease.window.f64;
    index += state.address >>> 3;
    return typeof value === "number" && array[index] !== undefined
      ? (array[index] = value)
      : undefined;
  },
};

type StateOf = (view: object) => State;
type Opener = (lease: Lease, address: number) => unknown;
type Getter = (this: object) => unknown;
type Setter = (this: object, value: unknown) => void;

export function fieldDescriptor(
  { offset, accessor }: FieldAccessor,
  stateOf: StateOf,
): PropertyDescriptor {
  const read = ({ lease, address }: State): unknown => accessor.get(lease, address + offset);
  const write = ({ lease, address }: State, value: unknown): void =>
    accessor.set(lease, address + offset, value);
  let get: Getter = function () {
    return read(stateOf(this));
  };
  let set: Setter = function (value) {
    write(stateOf(this), value);
  };
  if (accessor.viewClass) get = viewGetter(stateOf, accessor.viewClass, offset, read);
  if (accessor.direct) {
    const { name, size } = scalarBehind(accessor.type)!;
    const open: Opener = (lease, address) =>
      lease.openTo("read", address + offset, size, accessor.field);
    get = numberGetter(stateOf, READS[name]!, offset / size, open);
    set = numberSetter(stateOf, WRITES[name]!, offset / size, write);
  }
  return { enumerable: true, get, set };
}

// What these use are parameters, which take less bytecode to read than constants do.

function viewGetter(
  stateOf: StateOf,
  View: ViewClass,
  offset: number,
  slowly: (state: State) => unknown,
): Getter {
  return function () {
    const state = stateOf(this);
    const { lease } = state;
    return lease.window === NOTHING ? slowly(state) : new View(lease, state.address + offset);
  };
}

function numberGetter(stateOf: StateOf, read: Access, index: number, open: Opener): Getter {
  return function () {
    const state = stateOf(this);
    // Tested here too, so that the engine sees a call only if some field has needed one.
    if (state.lease.window.u8.length === 0) open(state.lease, state.address);
    return read(state, index);
  };
}

function numberSetter(
  stateOf: StateOf,
  write: Access,
  index: number,
  slowly: (state: State, value: unknown) => void,
): Setter {
  return function (value) {
    const state = stateOf(this);
    if (write(state, index, value) === undefined) slowly(state, value);
  };
}
