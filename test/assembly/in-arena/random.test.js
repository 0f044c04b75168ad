import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { compile, load } from "../../support/assemblyscript.js";
import { statsOf } from "../fixture.js";
import { randomProgram, seeded } from "./random-program.js";

const TRACKED = ["linmem/transform", "linmem/tracking"];
/** A trap leaves its frames on the shadow stack, with the decorator or without. */
const STACK = ["--stackSize", "2000000"];
/** Marking then takes many turns, so calls begin and end in the middle of it. */
const SLOW_MARKING = ["--use", "ASC_GC_MARKCOST=100"];
const FLAGS = ["--exportRuntime", ...STACK, ...SLOW_MARKING];
const LIMITS = [16 << 20, 16 << 20, 16 << 20, 100_000, 3000, 200];

/** What a module gives for a seeded run of calls, some of which abort or trap. */
async function trace(bytes, seed, { timeout = 60_000, ...options } = {}) {
  const wasm = await load(bytes, { main: { reenter: () => void wasm.audit() } });
  // A damaged heap can send the collector round in circles.
  const run = () => runSteps(wasm, seeded(seed), options);
  return { wasm, results: runInNewContext("run()", { run }, { timeout }) };
}

function runSteps(wasm, roll, { failures = true, limits = LIMITS, steps = 1500 }) {
  const results = [];
  for (let step = 0; step < steps; step++) {
    if (step % 50 === 0) wasm.setLimit(limits[roll(limits.length)]);
    try {
      results.push(wasm.run(roll(1 << 24)));
    } catch (error) {
      if (!failures) throw error;
      results.push(error.message.replace(/ at .*/, ""));
    }
    if (roll(40) === 0) wasm.__collect();
    if (roll(10) === 0) results.push(wasm.audit());
    if (roll(200) === 0) wasm.dropAll();
  }
  return results;
}

const build = (source, flags, options) =>
  compile(source, { ...options, flags: [...FLAGS, ...flags] });

describe.each([
  ["a debug build", 1, ["--debug"]],
  ["an optimised build", 2, ["-O1"]],
])("a random program, in %s", (_, seed, flags) => {
  it("gives the same results with @inArena as without", async () => {
    const program = randomProgram(seed);
    const plain = await build(program(""), []);
    const marked = await build(program("@inArena"), flags);
    for (const run of [1, 2, 3, 4]) {
      const { wasm, results } = await trace(marked, run);
      expect(results).toEqual((await trace(plain, run)).results);
      // Every way for a call to end was taken many times.
      const [calls, escaping, fallbacks] = wasm.__getArray(wasm.figures());
      expect(Math.min(escaping, fallbacks, calls - escaping - fallbacks)).toBeGreaterThan(30);
    }
  });
});

it("gives the same results when every allocation of the collector's is a whole collection", async () => {
  const restless = ["ASC_GC_IDLEFACTOR=0", "ASC_GC_GRANULARITY=1", "ASC_GC_SWEEPFACTOR=100000000"];
  const program = randomProgram(4);
  const options = { limits: [0, 0, 200], steps: 60 };
  const marked = await build(
    program("@inArena"),
    restless.flatMap((each) => ["--use", each]),
  );
  const expected = await trace(await build(program(""), []), 1, options);
  expect((await trace(marked, 1, options)).results).toEqual(expected.results);
});

it("loses no memory in a random program, by the tracker's count", async () => {
  const source = randomProgram(3)("@inArena").replace(/unreachable\(\)|throw .*?\)\);/g, "{}");
  const bytes = await build(source, ["--debug"], { transforms: TRACKED });
  const liveAtRest = (wasm) => {
    wasm.dropAll();
    wasm.__collect();
    const { live, allocs, frees } = statsOf(wasm);
    return { live, blocks: allocs - frees };
  };
  const fresh = await load(bytes, { main: { reenter() {} } });
  const { wasm } = await trace(bytes, 1, { failures: false });
  expect(liveAtRest(wasm)).toEqual(liveAtRest(fresh));
});

it.each([
  ["the barrier", ["in-arena/hooks.ts", "holder.stamp < header.stamp", "false"]],
  ["the handing over", ["in-arena/collector.ts", "isKept &&", "false &&"]],
])("finds a fault that is planted in %s", async (_, fault) => {
  const program = randomProgram(1);
  const faulty = await build(program("@inArena"), ["--debug"], { fault });
  const expected = (await trace(await build(program(""), []), 1)).results;
  const outcome = await trace(faulty, 1, { timeout: 3000 }).then(({ results }) => results, String);
  expect(outcome).not.toEqual(expected);
});
