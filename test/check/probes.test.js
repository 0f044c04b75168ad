// Probes share what they read of the shadow. Random functions must stop at the very access at which
// an interpreter that checks every one does.

import fc from "fast-check";
import { expect, test } from "vitest";
import { failureOf } from "../support/failure.js";
import { SMALL_MEMORY, heapModule, start } from "./wat.js";

/** There are more pointers than a function has windows. */
const SIZES = [128, 128, 120, 128, 100, 128, 128, 61, 128, 128, 128, 90];
const LOADS = { 1: "i32.load8_u", 4: "i32.load", 8: "i64.load", 16: "v128.load" };

const pointer = fc.nat(SIZES.length - 1);
const { statements } = fc.letrec((tie) => ({
  statements: fc.array(tie("statement"), { minLength: 2, maxLength: 14 }),
  statement: fc.oneof(
    { maxDepth: 3 },
    {
      weight: 30,
      arbitrary: fc.record({
        load: pointer,
        offset: fc.nat(72),
        size: fc.constantFrom(1, 4, 8, 16),
      }),
    },
    { weight: 2, arbitrary: fc.record({ set: pointer, from: pointer, plus: fc.nat(24) }) },
    { weight: 1, arbitrary: fc.record({ free: pointer }) },
    { weight: 2, arbitrary: fc.record({ twice: tie("statements") }) },
    { weight: 2, arbitrary: fc.record({ when: fc.boolean(), then: tie("statements") }) },
  ),
}));

function textOf(list, depth = 0) {
  const texts = list.map((each) => {
    if ("load" in each)
      return `(drop (${LOADS[each.size]} offset=${each.offset} (local.get ${each.load})))`;
    if ("set" in each)
      return `(local.set ${each.set} (i32.add (local.get ${each.from}) (i32.const ${each.plus})))`;
    if ("free" in each) return `(call $release (i32.load (i32.const ${4096 + 4 * each.free})))`;
    if ("when" in each) return `(if (i32.const ${+each.when}) (then ${textOf(each.then, depth)}))`;
    const turn = `$turn${depth}`;
    return `(loop ${textOf(each.twice, depth + 1)}
      (br_if 0 (local.tee ${turn} (i32.eqz (local.get ${turn})))))`;
  });
  return texts.join("\n");
}

/** The address of the first bad access or free. */
function firstFault(list, pointers, blocks) {
  for (const each of list) {
    if ("load" in each) {
      const at = pointers[each.load] + each.offset;
      const holds = ({ start, end }) => at >= start && at + each.size <= end;
      if (!blocks.some(holds)) return at;
    } else if ("set" in each) pointers[each.set] = pointers[each.from] + each.plus;
    else if ("free" in each) {
      const block = blocks[each.free];
      if (block.end === 0) return block.start;
      block.end = 0;
    } else {
      const turns = "when" in each ? +each.when : 2;
      for (let turn = 0; turn < turns; turn++) {
        const fault = firstFault(each.then ?? each.twice, pointers, blocks);
        if (fault !== undefined) return fault;
      }
    }
  }
  return undefined;
}

test("a random function stops at its first bad access", () => {
  let faults = 0;
  const stopsThere = fc.property(statements, (list) => {
    const locals = [0, 1, 2, 3, 4].map((depth) => `(local $turn${depth} i32)`).join(" ");
    const more = `(func (export "run") (param ${"i32 ".repeat(SIZES.length)}) ${locals} ${textOf(list)})`;
    const bytes = heapModule({ more, memory: SMALL_MEMORY });
    const { make, run, memory, findings } = start(bytes, { halt: true });
    const starts = SIZES.map((size) => make(size));
    new Uint32Array(memory.buffer, 4096).set(starts);
    const blocks = starts.map((start, nth) => ({ start, end: start + SIZES[nth] }));
    const expected = firstFault(list, [...starts], blocks);
    if (expected === undefined) return void run(...starts);
    // Further out is the allocator's own padding, which is no red zone.
    fc.pre(starts.some((start, nth) => expected >= start && expected < start + SIZES[nth] + 16));
    failureOf(() => run(...starts));
    expect(findings()).toMatchObject([{ address: expected }]);
    faults++;
  });
  fc.assert(stopsThere, { numRuns: 250 });
  expect(faults).toBeGreaterThan(40);
});

test("a window from before a loop is still its own on the second turn", () => {
  const others = Array.from({ length: 11 }, (_, nth) => `(drop (i32.load (local.get ${nth + 1})))`);
  const more = `(func (export "run") (param ${"i32 ".repeat(12)}) (local $turn i32)
    (drop (i32.load (local.get 0)))
    (loop
      (if (local.get $turn) (then (drop (i32.load offset=8 (local.get 0)))))
      ${others.join(" ")}
      (br_if 0 (local.tee $turn (i32.eqz (local.get $turn))))))`;
  const { make, run, kinds } = start(heapModule({ more }));
  run(make(8), ...others.map(() => make(64)));
  expect(kinds()).toEqual(["heap-overflow"]);
});

test("the last byte of a window is right at any alignment", () => {
  const reads = Array.from({ length: 20 }, (_, nth) => 48 + nth).map(
    (offset) => `(func (export "read${offset}") (param i32)
      (drop (i32.load8_u (local.get 0))) (drop (i32.load8_u offset=${offset} (local.get 0))))`,
  );
  const exports = start(heapModule({ more: reads.join("\n") }));
  for (let offset = 48; offset < 68; offset++)
    for (let skew = 0; skew < 8; skew++)
      exports[`read${offset}`](exports.make(skew + offset) + skew);
  expect(exports.findings().map(({ count }) => count)).toEqual(reads.map(() => 8));
});

test("a window that was read on a path not taken is not used", () => {
  const more = `(func (export "run") (param i32 i32)
    (if (local.get 1) (then (drop (i32.load (local.get 0)))))
    (drop (i32.load offset=8 (local.get 0))))`;
  const { make, run, kinds } = start(heapModule({ more }));
  run(make(8), 0);
  expect(kinds()).toEqual(["heap-overflow"]);
});
