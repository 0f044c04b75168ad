// The transforms on a compiler other than the tested one.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { TESTED } from "../../dist/transform/versions.js";
import { load, tryCompile } from "../support/assemblyscript.js";
import { ROOT } from "../support/scratch.js";

const CHANGER = join(ROOT, "test/transform/fixtures/changed-compiler.js");
const RANGE = `${TESTED.oldest} to ${TESTED.newest}`;
const INSTALL = `npm install --save-dev --save-exact assemblyscript@${TESTED.newest}`;
const TRUST = "LINMEM_TRUST_ASC=1";

const STRUCTS = `
  @reprC class Pair { x: f64; y: u8; }
  class Body { at: Pair = new Pair(); }
  export function size(): usize { new Body().at.x = 1; return offsetof<Pair>(); }
  export function first(one: Pair, other: Pair): Pair { return one; }`;
const ARENA = `
  import { Arena } from "linmem/assembly";
  export function take(arena: Arena): usize { return arena.allocBytes(8); }`;
const IN_ARENA = `
  class Shape { name(): string { return "shape"; } }
  class Square extends Shape { name(): string { return "square " + (4).toString(); } }
  let last: Shape | null = null;
  @inArena export function count(n: i32): i32 {
    const shape = n ? new Square() : new Shape();
    last = shape;
    if (shape instanceof Square) return shape.name().length;
    return shape.name().length;
  }`;

function build(source, uses, { transform = "linmem/transform", flags = [] } = {}) {
  return tryCompile(source, {
    transforms: [CHANGER, transform],
    flags: [...uses.flatMap((use) => ["--use", use]), "--textFile", "main.wat", ...flags],
  });
}

/** The one error of a build that failed, with no stack and no report of a crash. */
function refusalOf({ bytes, messages }) {
  expect(bytes, "it compiled").toBeUndefined();
  expect(messages).not.toMatch(/^\s+at |Whoops/m);
  const [refusal, ...others] = messages.match(/^(ERROR|FAILURE (?!\d)).*/gm);
  expect(others).toEqual([]);
  return refusal;
}

const stackUses = ({ files }) => files["main.wat"].split("$~lib/memory/__stack_pointer").length;

it("the installed compiler, the manifest and the manual agree with the tested versions", () => {
  const read = (path) => readFileSync(join(ROOT, path), "utf8");
  const manifest = JSON.parse(read("package.json"));
  expect({
    installed: JSON.parse(read("node_modules/assemblyscript/package.json")).version,
    developedWith: manifest.devDependencies.assemblyscript,
    // Any narrower range would keep npm from installing the rest of the package.
    peer: manifest.peerDependencies.assemblyscript,
    manual: /tested with AssemblyScript (\S+ to [\d.]+\d)/.exec(read("docs/asc-versions.md"))[1],
  }).toEqual({ installed: TESTED.newest, developedWith: TESTED.newest, peer: "*", manual: RANGE });
});

it.each([
  ["0.28.9", "linmem/transform"],
  ["0.27.37", "linmem/tracking"],
  ["0.9.99", "linmem/probes"],
])("refuses %s in %s", async (version, transform) => {
  const [, minor, patch] = version.split(".");
  const result = await build(STRUCTS, [`MINOR=${minor}`, `PATCH=${patch}`], { transform });
  expect(refusalOf(result)).toBe(
    `FAILURE linmem's transforms need a newer compiler. linmem is tested with AssemblyScript ${RANGE}, and this is ${version}. Run: ${INSTALL}`,
  );
});

describe("on a newer version", () => {
  const NEWER = ["MINOR=28", "PATCH=100"];
  const NAMED = `tested with AssemblyScript ${RANGE}, and this is 0.28.100`;

  it("structs compile, with one warning", async () => {
    const { bytes, messages } = await build(STRUCTS, NEWER, { flags: ["--bindings", "raw"] });
    expect((await load(bytes)).size()).toBe(16);
    expect(messages.match(/^WARNING.*/gm)).toEqual([expect.stringContaining(NAMED)]);
    expect(messages).toContain(INSTALL);
  });

  it.each([
    ["an Arena", ARENA, ["-O1", "--debug"]],
    ["a module with @inArena", IN_ARENA, []],
  ])("%s keeps its shadow stack, even on trust", async (_, source, flags) => {
    const tested = await build(source, [], { flags });
    const newer = await build(source, [...NEWER, TRUST], { flags });
    expect(stackUses(newer)).toBeGreaterThan(stackUses(tested));
    expect([tested.messages, newer.messages]).toEqual(["", ""]);
  });

  it("@inArena is refused at its line, unless it is taken on trust", async () => {
    const result = await build(IN_ARENA, NEWER);
    for (const part of ["@inArena relies on", NAMED, INSTALL, TRUST])
      expect(refusalOf(result)).toContain(part);
    expect(result.messages).toContain("in main.ts(5,3)");
    const { count } = await load((await build(IN_ARENA, [...NEWER, TRUST])).bytes);
    expect([count(0), count(1)]).toEqual([5, 8]);
  });

  // These also fail if the recorded digests are not those of the installed runtimes.
  it.each(["incremental", "minimal"])("the tracker takes the same %s runtime", async (runtime) => {
    const options = { transform: "linmem/tracking", flags: ["--runtime", runtime] };
    const { bytes, messages } = await build(ARENA, NEWER, options);
    expect(bytes, messages).toBeDefined();
  });

  it("the tracker refuses another allocator", async () => {
    const uses = [...NEWER, "CHANGE_otherAllocator=1"];
    const refusal = refusalOf(await build(ARENA, uses, { transform: "linmem/tracking" }));
    expect(refusal).toContain("this runtime differs from the tested one");
    expect(refusal).toContain(NAMED);
  });
});

describe("on any version", () => {
  const NAMED = `tested with AssemblyScript ${RANGE}, and this is ${TESTED.newest}`;

  it.each([
    ["noMethod", "it has no method makeCallInline()", STRUCTS],
    ["otherEntry", "it compiled the program without Compiler#compile()", STRUCTS],
    ["earlyBinding", "it bound the members of Pair before they were rewritten", STRUCTS],
    ["earlyCompile", "it began to compile before afterInitialize()", STRUCTS],
    ["stockAllocator", "it did not put the tracker in place of __alloc", ARENA, "linmem/tracking"],
    ["lateLayout", "it laid out Pair again", STRUCTS],
    ["otherAllocation", "with no room for its structs", STRUCTS],
    ["lateStubs", "it compiled main/Shape#name@override after its shadow stack pass", IN_ARENA],
    ["noShadowStack", "it did not run its shadow stack pass", IN_ARENA],
    ["earlyRuntime", "before @inArena could replace them", IN_ARENA],
    ["otherGlobalStore", "it stored an object in a global without", IN_ARENA],
    ["otherReturn", "it made a return without", IN_ARENA],
  ])("%s is refused: %s", async (change, finding, source, transform) => {
    const refusal = refusalOf(await build(source, [`CHANGE_${change}=1`], { transform }));
    expect(refusal).toContain(finding);
    expect(refusal).toContain(NAMED);
  });

  it.each([
    ["noBuilderMethod", "it has no method visitFunction()"],
    ["otherBindings", "its bindings take an unmanaged value for a managed object"],
    ["pinningBindings", "its bindings take an unmanaged value for a managed object"],
  ])("%s writes no bindings: %s", async (change, finding) => {
    const source = `${STRUCTS} @reprC class Made { x: u8; } export function make(): Made { return new Made(); }`;
    const result = await build(source, [`CHANGE_${change}=1`], { flags: ["--bindings", "raw"] });
    expect(refusalOf(result)).toContain(`${finding}. linmem is ${NAMED}`);
    expect(result.files).toEqual({});
  });

  it.each([
    ["lateInstanceOf", "~instanceof|main/Square"],
    ["otherCollector", "~lib/rt/itcms/step"],
  ])("%s turns off the trimming of the shadow stack", async (change, name) => {
    const result = await build(IN_ARENA, [`CHANGE_${change}=1`]);
    expect(result.messages).toContain(`keeps the whole shadow stack`);
    expect(result.messages).toContain(name);
    expect(stackUses(result)).toBeGreaterThan(stackUses(await build(IN_ARENA, [])));
    expect((await load(result.bytes)).count(1)).toBe(8);
  });
});
