import { CheckError, CheckedModule, check } from "linmem/check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { checkPageOptions } from "../../dist/page/options.js";
import { tryCompile } from "../support/assemblyscript.js";
import { failureOf } from "../support/failure.js";
import { ACCESSES, MEMORY, allocator, assemble, heapModule, start } from "./wat.js";

const HEAP = heapModule();

describe("allocator", () => {
  const fields = `${MEMORY} ${allocator("take", "give")} ${ACCESSES}
    (export "a" (func $take)) (export "b" (func $give))`;
  const [named, stripped] = [true, false].map((names) => assemble(fields, { names }));

  test.each([
    ["export", stripped, { malloc: "a", free: "b" }, ["a as malloc", "b as free"]],
    ["index", stripped, { malloc: 0, free: "1" }, ["a as malloc", "b as free"]],
    ["name", named, { malloc: "take", free: "give" }, ["take as malloc", "give as free"]],
  ])("is given by %s", (_, bytes, given, labels) => {
    const { make, release, peek, kinds, checker } = start(bytes, { allocator: given });
    const block = make(8);
    release(block);
    peek(block);
    expect(kinds()).toEqual(["use-after-free"]);
    expect(checker.modules[0].allocator).toEqual(labels);
  });

  test("is followed through a function that only passes its arguments on", () => {
    const { a, release, kinds } = start(stripped, {
      allocator: { malloc: "make", free: "release" },
    });
    const block = a(8);
    release(block);
    expect(kinds()).toEqual([]);
    release(block);
    expect(kinds()).toEqual(["double-free"]);
  });

  test("may be one function more than the names show", () => {
    const more = `(func $zeroed (export "zeroed") (param i32 i32) (result i32) unreachable)`;
    const { zeroed, poke, kinds } = start(heapModule({ more }), {
      allocator: { calloc: "zeroed" },
    });
    poke(zeroed(2, 3) + 6);
    expect(kinds()).toEqual(["heap-overflow"]);
  });

  test("that is wrong is refused, or changes nothing", () => {
    const more = `(global $total (mut i32) (i32.const 0))
      (func (export "square") (param i32) (result i32) (i32.mul (local.get 0) (local.get 0)))
      (func (export "add") (param i32) (result i32)
        (global.set $total (i32.add (global.get $total) (local.get 0))) (global.get $total))
      (func (export "set") (param i32) (global.set $total (local.get 0)))`;
    const bytes = assemble(`${fields} ${more}`, { names: false });
    for (const malloc of ["square", "add"]) {
      const { message } = failureOf(() => start(bytes, { allocator: { malloc, free: "b" } }));
      expect(message).toContain(`${malloc} does not look like a function that allocates`);
    }
    const { set, add, kinds } = start(bytes, { allocator: { malloc: "a", free: "set" } });
    set(5);
    expect([add(2), kinds()]).toEqual([7, []]);
  });

  test("without its free leaves the heap unchecked", () => {
    const { heapChecked, unchecked } = start(stripped, {
      allocator: { malloc: "a" },
    }).checker.report();
    expect(heapChecked).toBe(false);
    expect(unchecked[0].reason).toMatch(/the function that frees is not known/);
  });

  test.each([
    [{ malloc: "z", free: "b" }, /defines no function "z"/],
    [{ malloc: 99, free: "b" }, /defines no function 99/],
    [{ malloc: "b", free: "a" }, /"b" cannot be malloc, which takes 1 i32 and returns one/],
    [{ alloc: "a" }, /role "alloc" is none of malloc, free/],
    [{ free: "b" }, /needs a malloc/],
  ])("is refused as %j", (given, message) => {
    const error = failureOf(() => new CheckedModule(stripped, { allocator: given }));
    expect(error).toMatchObject({
      code: "INVALID_OPTION",
      message: expect.stringMatching(message),
    });
  });
});

describe("halt", () => {
  test("throws before the access is made, each time", () => {
    const { make, poke, memory, findings } = start(HEAP, { halt: true });
    const address = make(4) + 4;
    for (let i = 0; i < 2; i++) {
      const error = failureOf(() => poke(address));
      expect(error).toBeInstanceOf(CheckError);
      expect(error).toMatchObject({
        code: "HALTED",
        details: { kind: "heap-overflow", address, size: 1 },
      });
    }
    expect(new Uint8Array(memory.buffer)[address]).not.toBe(7);
    expect(findings()).toMatchObject([{ count: 2 }]);
  });

  test("is off unless asked for, and the access is then made", () => {
    const { make, poke, memory } = start(HEAP);
    const address = make(4) + 4;
    poke(address);
    expect(new Uint8Array(memory.buffer)[address]).toBe(7);
  });

  test("inside the allocator leaves later accesses checked", () => {
    const { make, release, peek } = start(HEAP, { halt: true });
    const block = make(4);
    release(block);
    expect(failureOf(() => release(block)).details.kind).toBe("double-free");
    expect(failureOf(() => peek(block)).details.kind).toBe("use-after-free");
  });
});

describe("suppressions", () => {
  test.each([
    [["heap-overflow:poke"], ["peek", "make"]],
    [["heap-*:p*k"], ["make"]],
    [
      ["# a comment", "", " leak : make "],
      ["peek", "poke"],
    ],
    [
      ["use-after-free:*", "*:p.ke"],
      ["peek", "poke", "make"],
    ],
    [["*:make"], []],
    [["*:options.test.js"], []],
  ])("%j leave the findings in %j", (suppressions, functions) => {
    const { make, peek, poke, checker } = start(HEAP, { suppressions });
    const end = make(4) + 4;
    peek(end);
    poke(end);
    const { findings, suppressed } = checker.report();
    expect(findings.map(({ stack }) => stack[0].function)).toEqual(functions);
    expect(suppressed).toBe(3 - functions.length);
  });

  test("keep a finding from halting the run, and from onFinding", () => {
    const seen = [];
    const onFinding = ({ stack }) => seen.push(stack[0].function);
    const { peek, poke } = start(HEAP, { suppressions: ["*:peek"], halt: true, onFinding });
    expect(peek(0)).toBe(0);
    expect(failureOf(() => poke(0)).code).toBe("HALTED");
    expect(seen).toEqual(["poke"]);
  });
});

describe("quarantineBytes", () => {
  test("holds the newest freed blocks back, and lets the oldest go", () => {
    const { make, release, peek, kinds, checker } = start(HEAP, { quarantineBytes: 400 });
    const blocks = [make(100), make(100), make(100)];
    blocks.forEach((block) => release(block));
    expect(checker.blocks().map(({ address }) => address)).toEqual(blocks.slice(1));
    peek(blocks[0]);
    expect(kinds()).toEqual([]);
    peek(blocks[1]);
    expect(kinds()).toEqual(["use-after-free"]);
  });

  test("of 0 lets a block be reused at once, and says what that leaves unchecked", () => {
    const { make, release, checker } = start(HEAP, { quarantineBytes: 0 });
    const block = make(100);
    release(block);
    expect(make(100)).toBe(block);
    expect(checker.modules[0].checked).not.toContain("use-after-free");
    expect(checker.report().unchecked).toContainEqual({
      kinds: ["use-after-free"],
      reason: expect.stringMatching(/quarantine/),
    });
  });

  test("gives way before an allocation fails", () => {
    const bytes = heapModule({ memory: `(memory 1 1)` });
    const { make, release } = start(bytes, { quarantineBytes: 1 << 20 });
    release(make(40_000));
    expect(make(40_000)).not.toBe(0);
    expect(make(40_000)).toBe(0);
  });
});

test("onFinding hears of a fault at once, but not of repeats or leaks", () => {
  const seen = [];
  const { make, poke, checker } = start(HEAP, { onFinding: ({ kind }) => seen.push(kind) });
  const end = make(4) + 4;
  for (let i = 0; i < 3; i++) {
    poke(end);
    expect(seen).toEqual(["heap-overflow"]);
  }
  expect(checker.report().findings).toHaveLength(2);
  expect(seen).toHaveLength(1);
});

test("allCallers records the JavaScript caller of every allocation", () => {
  const withCallers = (allCallers) => {
    const { make, release, checker } = start(HEAP, { allCallers });
    for (let i = 0; i < 400; i++) release(make(1));
    return checker.blocks().filter(({ site }) => site[1]?.file.endsWith("options.test.js")).length;
  };
  expect(withCallers(true)).toBe(400);
  expect(withCallers(false)).toBeGreaterThan(128);
  expect(withCallers(false)).toBeLessThan(400);
});

test("a site that holds ever more blocks keeps its JavaScript callers", () => {
  const { make, release, checker } = start(HEAP);
  for (let i = 0; i < 400; i++) release(make(1));
  for (let i = 0; i < 6000; i++) make(8);
  const [largest, ...others] = checker.report().findings;
  expect(largest).toMatchObject({ count: 6000, kind: "leak" });
  expect(largest.stack[1].file).toMatch(/options\.test\.js$/);
  expect(others).toEqual([]);
});

test("sourceMap gives a finding its file and line", async () => {
  const source = "export function run(): void {\n  store<u8>(heap.alloc(1), 0, 1);\n}";
  const { bytes, files } = await tryCompile(source, { flags: ["--debug", "--sourceMap"] });
  const placeWith = (sourceMap) => {
    const { run, findings } = start(bytes, { sourceMap }, { env: { abort() {} } });
    run();
    const { function: name, file, line } = findings()[0].stack[0];
    return [name, file, line];
  };
  expect(placeWith(files["main.wasm.map"])).toEqual([
    "main/run",
    expect.stringMatching(/main\.ts$/),
    2,
  ]);
  expect(placeWith(undefined)).toEqual(["main/run", undefined, undefined]);
  expect(placeWith("{ not a map")).toEqual(["main/run", undefined, undefined]);
});

test.each([
  [null, /the options are an object, not null/],
  [{ mode: "fast" }, /"check" or "profile", not "fast"/],
  [{ quarantineBytes: -1 }, /a number of bytes, not -1/],
  [{ quarantineBytes: "1M" }, /a number of bytes, not "1M"/],
  [{ suppressions: ["overflow:main"] }, /"overflow:main" is not kind:pattern/],
  [{ suppressions: ["leak"] }, /"leak" is not kind:pattern/],
  [{ suppressions: "leak:main" }, /suppressions is an array of strings/],
  [{ suppressions: [1] }, /suppressions is an array of strings/],
  [{ allocator: "malloc" }, /allocator is an object/],
  [{ allocator: { malloc: true } }, /allocator is an object of names or indexes/],
  [{ halt: "no" }, /halt is a boolean, not "no"/],
  [{ onFinding: true }, /onFinding is a function/],
  [{ sourceMap: { version: 3 } }, /sourceMap is a string/],
])("the options %j are refused", (options, message) => {
  const error = failureOf(() => new CheckedModule(HEAP, options));
  expect(error).toBeInstanceOf(CheckError);
  expect(error).toMatchObject({ code: "INVALID_OPTION", message: expect.stringMatching(message) });
});

test.each([
  { quarantineBytes: 2 ** 60 },
  { allocator: { maloc: "a" } },
  { suppressions: ["lek:x"] },
  { halt: 1 },
])("a page refuses %j in the words of the API", (options) => {
  const { code, message } = failureOf(() => new CheckedModule(HEAP, options));
  expect(failureOf(() => checkPageOptions(options))).toMatchObject({ code, message });
});

test("an unknown option is refused by a page, and elsewhere warned of once", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const options = { suppresions: ["*:*"], halt: undefined };
  expect(() => checkPageOptions(options)).toThrow('the option "suppresions" is none of');

  new CheckedModule(HEAP, options);
  const { instance, checker } = await check(HEAP, {}, options);
  instance.exports.make(4);
  expect(checker.report({ leeks: false }).findings).toMatchObject([{ kind: "leak" }]);
  expect(warn.mock.calls.flat()).toEqual([
    expect.stringMatching(/^linmem: the option "suppresions" is none of .*suppressions.*ignored$/),
    'linmem: the option "leeks" is none of interrupted, leaks, so it is ignored',
  ]);
});
