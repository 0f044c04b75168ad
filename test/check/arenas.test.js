// What reports say of arenas and of the collector. The corpus has the faults themselves.

import { CheckedModule, formatReport } from "linmem/check";
import { describe, expect, test } from "vitest";
import { compile } from "../support/assemblyscript.js";

const SOURCE = `
import { Arena, Rect } from "linmem/assembly";

export function stale(how: i32): i32 {
  const arena = new Arena(64);
  const address = arena.allocBytes(8);
  if (how == 0) arena.reset();
  else if (how == 1) arena.rewind(0);
  else if (how == 2) arena.dispose();
  else heap.free(address);
  const value = load<i32>(address);
  arena.dispose();
  return value;
}

export function frames(count: i32, capacity: i32): i32 {
  const arena = new Arena(capacity);
  let sum = 0;
  for (let i = 0; i < count; i++) {
    const address = arena.allocBytes(400, 4);
    store<i32>(address, i);
    sum += load<i32>(address);
    arena.reset();
  }
  arena.dispose();
  return sum;
}

export function lent(): usize {
  return Arena.over(memory.data(16), 16).allocBytes(4);
}

let kept: usize = 0;

@inArena
function keep(): void {
  kept = changetype<usize>(new Rect());
}

export function afterScope(): i32 {
  keep();
  return load<i32>(kept);
}

export function firstOf(text: string): i32 {
  return load<u16>(changetype<usize>(text));
}
`;
const IMPORTS = {
  env: {
    abort() {
      throw new Error("the program aborted");
    },
  },
};
const MOST_PAGES = 64;

const build = async (...flags) =>
  new CheckedModule(await compile(SOURCE, { flags: ["--exportRuntime", ...flags] }));
const debug = await build("--debug", "--maximumMemory", String(MOST_PAGES));
const release = await build("-O1");

function start(module) {
  const { instance, checker } = module.instantiateSync(IMPORTS);
  return { ...instance.exports, report: () => checker.report() };
}

describe("a use after free", () => {
  test.each([
    [0, "arena-reset", "the arena was reset"],
    [1, "arena-rewind", "the arena was rewound"],
    [2, "arena-dispose", "the arena was disposed"],
  ])("says how the arena took it back: %s, %s", (how, freedBy, heading) => {
    const { stale, report } = start(debug);
    stale(how);
    expect(report().findings).toMatchObject([{ kind: "use-after-free", block: { freedBy } }]);
    expect(formatReport(report())).toContain(`  ${heading}\n    at main/stale`);
    expect(formatReport(report())).toContain("allocated by an arena\n    at main/stale");
  });

  test("of a struct says that its @inArena call has returned", () => {
    const { afterScope, report } = start(debug);
    afterScope();
    expect(report().findings).toMatchObject([
      { kind: "use-after-free", block: { freedBy: "in-arena-return" } },
    ]);
    expect(formatReport(report())).toContain("the arena was reset as the @inArena call returned");
  });

  test.each([
    ["debug", debug],
    ["nameless", release],
  ])("of a collected object tells of __pin in a %s build", (_, module) => {
    const { __new, __collect, firstOf, report } = start(module);
    const text = __new(6, 2);
    __collect();
    firstOf(text);
    expect(report().findings).toMatchObject([
      { kind: "use-after-free", block: { freedBy: "collector" } },
    ]);
    expect(formatReport(report())).toMatch(/freed by AssemblyScript's collector[^]*with __pin/);
  });
});

test("heap.free of an arena's allocation is invalid, and frees nothing", () => {
  const { stale, report } = start(debug);
  stale(3);
  expect(report().findings).toMatchObject([{ kind: "invalid-free" }]);
});

test("resets that go through the whole memory many times leave every allocation checked", () => {
  const { frames, stale, report } = start(debug);
  const count = 50_000;
  expect(frames(count, 1000)).toBe((count * (count - 1)) / 2);
  stale(0);
  expect(report().findings).toMatchObject([{ kind: "use-after-free" }]);
  expect(report().modules[0].notes ?? []).not.toContainEqual(expect.stringMatching(/Arena/));
});

test("an arena that leaves no room for stand-ins works as it is, and the header says so", () => {
  const { frames, report } = start(debug);
  expect(frames(3, (MOST_PAGES / 2) << 16)).toBe(3);
  expect(report().findings).toEqual([]);
  expect(report().modules[0].notes).toContainEqual(expect.stringMatching(/Arena were not checked/));
});

test("the header says that Arena.over is not checked, once one is opened", () => {
  const { lent, report } = start(debug);
  lent();
  expect(report().modules[0].notes).toContainEqual(expect.stringMatching(/Arena\.over/));
});

test("the header of an optimised build says how to have its arenas checked", () => {
  const { stale, report } = start(release);
  stale(0);
  expect(report().findings).toEqual([]);
  expect(report().modules[0].notes).toContainEqual(
    expect.stringMatching(/--use LINMEM_CHECK_ARENAS=1/),
  );
});
