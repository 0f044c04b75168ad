// Random records by value, in a language whose ABI is not quite clang's. `take` stores its argument
// through a pointer, between two sentinels, and `give` returns what a pointer holds.

import { beforeAll, expect, test } from "vitest";
import { addressOf, attach, bind, i32, library, pointer, readLayouts } from "linmem";
import { signature, verify } from "linmem";
import { partsOf, valuesOf } from "../bindings/both-ways.js";
import { define } from "../differential/definitions.js";
import { Random } from "../differential/random.js";
import { hostValue, sampleOf } from "../differential/samples.js";
import { SEED } from "../support/seed.js";
import { RUST_PRELUDE, asDeclared, rustRecord, smallRecords, zigRecord } from "./small-records.js";

export function rustSwaps(records) {
  const functions = ({ name }) => `
    #[no_mangle] pub extern "C" fn take${name}(before: i32, value: ${name}, after: i32, to: &mut ${name}) -> i32 {
      *to = value;
      before - after
    }
    #[no_mangle] pub extern "C" fn give${name}(from: &${name}) -> ${name} { *from }`;
  return [RUST_PRELUDE, ...records.map(rustRecord), ...records.map(functions)].join("\n");
}

export const ZIG_PRELUDE = `
const allocator = @import("std").heap.wasm_allocator;
export fn malloc(size: usize, alignment: usize) ?[*]u8 {
  return allocator.rawAlloc(size, .fromByteUnits(alignment), 0);
}
export fn free(block: [*]u8, size: usize, alignment: usize) void {
  allocator.rawFree(block[0..size], .fromByteUnits(alignment), 0);
}`;

export function zigSwaps(records) {
  const functions = ({ name }) => `
    export fn take${name}(before: i32, value: ${name}, after: i32, to: *${name}) i32 {
      to.* = value;
      return before - after;
    }
    export fn give${name}(from: *const ${name}) ${name} { return from.*; }`;
  return [ZIG_PRELUDE, ...records.map(zigRecord), ...records.map(functions)].join("\n");
}

/**
 * @param compile Gives the module of some records.
 * @param canTake Whether a record can be an argument at all.
 */
export function describeSwaps(compile, canTake = () => true) {
  const random = new Random(SEED);
  const records = smallRecords(random, 150);
  const samples = new Map(records.map((record) => [record, sampleOf(record, random, 32)]));
  let bytes, exports, heap;
  beforeAll(async () => {
    bytes = await compile(records);
    ({ exports } = (await WebAssembly.instantiate(bytes)).instance);
    heap = attach(exports);
  });

  /** "right", "wrong" or "refused", for each of a record's two functions. */
  function outcomes(record, type) {
    const sample = samples.get(record);
    const judge = (call) => {
      try {
        const isRight = String(partsOf(call(), sample)) === String(valuesOf(sample));
        return isRight ? "right" : "wrong";
      } catch (error) {
        return error.code === "INVALID_LAYOUT" ? "refused" : "wrong";
      }
    };
    const [from, to] = [heap.alloc(type, hostValue(sample)), heap.alloc(type)];
    const take = judge(() => {
      const bound = bind(heap, exports[`take${record.name}`], [i32, type, i32, pointer(type)], i32);
      return bound(50, hostValue(sample), 8, to) === 42 && heap.read(type, addressOf(to));
    });
    const give = judge(() =>
      bind(heap, exports[`give${record.name}`], [pointer(type)], type)(from),
    );
    return { take, give };
  }

  test("with the module's own layouts, each arrives whole or is refused", async () => {
    const layouts = await readLayouts(bytes);
    for (const record of records) {
      const { name } = record;
      const take = canTake(record) ? "right" : "refused";
      const type = layouts[name] ?? layouts[`main.${name}`];
      expect({ name, ...outcomes(record, type) }).toEqual({ name, take, give: "right" });
    }
  });

  test("with layouts as C has them, verify passes no call that goes wrong", async () => {
    const layouts = define({ records: asDeclared(records), pointerBits: 32 });
    const table = Object.entries(layouts).flatMap(([name, type]) => [
      [`take${name}`, () => signature(["a", "b", "c", "d"], [i32, type, i32, pointer(type)], i32)],
      [`give${name}`, () => signature(["from"], [pointer(type)], type)],
    ]);
    const definitions = { connect: library(Object.fromEntries(table)) };
    const { signatures } = await verify(bytes, { definitions });
    const verdicts = new Map(signatures.map(({ name, mismatches }) => [name, !mismatches.length]));
    const calls = records.flatMap((record) =>
      Object.entries(outcomes(record, layouts[record.name])).map(([verb, outcome]) => {
        const name = verb + record.name;
        return { name, outcome, passes: verdicts.get(name) };
      }),
    );
    const wrong = calls.filter(({ outcome }) => outcome === "wrong");
    expect(wrong.length).toBeGreaterThan(0);
    expect(wrong.filter(({ passes }) => passes !== false)).toEqual([]);
    expect(calls.filter(({ outcome, passes }) => passes && outcome !== "right")).toEqual([]);
    expect(calls.filter(({ passes }) => passes).length).toBeGreaterThan(records.length / 2);
  });
}
