// Where a variable is kept. Only the simplest locations are read: a slot of the frame, and a
// WebAssembly local that holds the whole value.

import { Reader } from "../reader.js";
import { Attribute, Form } from "./constants.js";
import type { Entry, Unit } from "./entries.js";
import { baseAddressOf, readList, readPairs, type Range } from "./ranges.js";

const Operation = { frameOffset: 0x91, stackValue: 0x9f, wasmLocation: 0xed } as const;
const WASM_LOCAL = 0;

export interface Residence {
  readonly local: number;
  /** Absent where it is said to be there throughout its scope. */
  readonly range?: Range;
}

/** The local that holds a function's frame base. */
export function frameLocalOf(routine: Entry): number | undefined {
  return localIn(routine.value(Attribute.frameBase));
}

/** From the frame's base. */
export function frameOffsetOf(variable: Entry): number | undefined {
  const reader = readerOf(variable.value(Attribute.location));
  if (reader?.u8() !== Operation.frameOffset) return undefined;
  const offset = reader.sleb();
  return reader.done ? offset : undefined;
}

/** The locals that hold a variable of an optimised function, and when. */
export function residencesOf(variable: Entry): Residence[] {
  const location = variable.value(Attribute.location);
  if (typeof location !== "number") {
    const local = localIn(location);
    return local === undefined ? [] : [{ local }];
  }
  const isIndex = variable.formOf(Attribute.location) === Form.loclistx;
  return readLocations(variable.unit, location, isIndex).flatMap(({ expression, ...range }) => {
    const local = localIn(expression);
    return local === undefined ? [] : { local, range };
  });
}

function readLocations(
  unit: Unit,
  list: number,
  isIndex: boolean,
): (Range & { expression: Uint8Array })[] {
  const base = baseAddressOf(unit);
  if (unit.version < 5) {
    const reader = unit.sections.at(".debug_loc", list);
    return Array.from(readPairs(reader, unit, base), (range) => ({
      ...range,
      expression: reader.take(reader.uint(2)),
    }));
  }
  const lists = (position: number): Reader => unit.sections.at(".debug_loclists", position);
  const table = unit.root.number(Attribute.locationListsBase) ?? 0;
  const reader = lists(
    isIndex ? table + lists(table + list * unit.offsetSize).uint(unit.offsetSize) : list,
  );
  return Array.from(readList(reader, unit, base, "locations"), (range) => ({
    ...range,
    expression: reader.take(reader.uleb()),
  }));
}

function localIn(expression: unknown): number | undefined {
  const reader = readerOf(expression);
  if (reader?.u8() !== Operation.wasmLocation || reader.u8() !== WASM_LOCAL) return undefined;
  const local = reader.uleb();
  return !reader.done && reader.u8() === Operation.stackValue && reader.done ? local : undefined;
}

function readerOf(expression: unknown): Reader | undefined {
  return expression instanceof Uint8Array && expression.length > 0
    ? new Reader(expression, "a variable's location")
    : undefined;
}
