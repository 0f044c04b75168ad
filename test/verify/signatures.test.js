import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as linmem from "linmem";
import { readHeader } from "linmem/header";
import { beforeAll, describe, expect, test } from "vitest";
import { project, writeBindings } from "../bindings/project.js";
import { compileC } from "../support/clang.js";
import { linmem as command } from "../support/cli.js";
import { ROOT } from "../support/scratch.js";
import { tool } from "../support/tools.js";

const { array, attach, bind, cString, callback, chars, constPointer, f32, f64, i32 } = linmem;
const { inout, library, mutPointer, out, pointer, signature, struct, u32, u64, u8, verify } =
  linmem;

const FOLDER = join(ROOT, "test/bindings");
const Point = struct("Point", { x: f32, y: f32 });
const Big = struct("Big", { a: u64, b: u64, c: u64, d: u64 });
const Small = struct("Small", { a: u32, b: u32 });
const Visit = callback([constPointer(Point), cString], i32);

const RIGHT = [
  ["big", [], Big],
  ["big", [out(Big)]],
  ["divide", [i32, i32, out(i32)], i32],
  ["divide", [i32, i32, u32]],
  ["ramp", [out(array(f32, 4)), i32]],
  ["describe", [out(chars(8)), u32, i32], i32],
  ["flip", [inout(Point)], pointer()],
  ["sum_bytes", [cString, u32], i32],
  ["each_point", [i32, Visit, pointer()], i32],
  ["each_point", [i32, linmem.functionPointer, pointer()], i32],
];
const WRONG = [
  [
    "big",
    [],
    Small,
    "big's result is Small (8 bytes) in the definition, and Big (32 bytes) in the module",
  ],
  ["big", [out(Small)], undefined, "and Big (32 bytes) in the module"],
  ["big", [], u32, "big's result is u32 in the definition, and Big (32 bytes)"],
  [
    "divide",
    [i32, i32, out(u8)],
    i32,
    "divide's parameter rest is u8* in the definition, and i32*",
  ],
  ["divide", [i32, u32, out(i32)], i32, "parameter b is u32 in the definition, and i32"],
  ["divide", [i32, i32], i32, "divide takes (i32, i32) in the definition, and (i32, i32, i32*)"],
  ["ramp", [mutPointer(f64), i32], undefined, "is f64* in the definition, and f32*"],
  ["ramp", [cString, i32], undefined, "is char* in the definition, and f32*"],
  ["ramp", [mutPointer(f32), i32], i32, "result is i32 in the definition, and void"],
  ["ramp", [constPointer(f32), i32], undefined, "what the function writes would be lost"],
  ["flip", [pointer(struct("P", { y: f32, x: f32 }))], pointer(), "P.y is at offset 0"],
  ["keep", [pointer()], undefined, "is void* in the definition, and function*"],
  ["keep", [callback([constPointer(Big), cString], i32)], undefined, "its parameter 1 is Big*"],
  ["keep", [callback([constPointer(Point), cString])], undefined, "its result is void"],
];

describe.skipIf(!tool("clang"))("signatures", () => {
  const sources = {};
  beforeAll(async () => {
    sources.DWARF = compileC(readFileSync(join(FOLDER, "shapes.c"), "utf8"), ["-g", "-I", FOLDER]);
    sources["a header"] = await readHeader(join(FOLDER, "shapes.h"), { compiler: tool("clang") });
  });
  const asLibraries = (cases) =>
    cases.map(([name, parameters, result]) =>
      library({ [name]: () => signature(parameters.map(String), parameters, result) }),
    );

  test.each(["DWARF", "a header"])(
    "right ones pass and wrong ones fail, against %s",
    async (by) => {
      const report = await verify(sources[by], { definitions: asLibraries([...RIGHT, ...WRONG]) });
      expect(report.ok).toBe(false);
      expect(report.signatures.map(({ mismatches }) => mismatches[0]?.message)).toEqual([
        ...RIGHT.map(() => undefined),
        ...WRONG.map(([, , , message]) => expect.stringContaining(message)),
      ]);
    },
  );

  test("a bound function is known by its export, whatever it is called", async () => {
    const { instance } = await WebAssembly.instantiate(sources.DWARF);
    const bound = (type) => bind(attach(instance), instance.exports.big, [], type);
    const verdict = (type) => verify(sources.DWARF, { definitions: { getBig: bound(type) } });
    expect(await verdict(Big)).toMatchObject({ ok: true, signatures: [{ name: "big" }] });
    expect((await verdict(Small)).signatures[0].mismatches).toMatchObject([
      { kind: "size", type: "big", field: "result" },
    ]);
  });

  test("a variable is compared too, and nothing to compare is no success", async () => {
    const definitions = [library({}, { counter: () => f64 })];
    expect((await verify(sources.DWARF, { definitions })).signatures[0].mismatches[0].message).toBe(
      "counter is f64 in the definition, and i32 in the module",
    );
    await expect(
      verify(sources.DWARF, { definitions: asLibraries([["other", []]]) }),
    ).rejects.toThrow("a record of none of the definitions, such as other");
  });

  test("the command holds generated bindings to a module, and to a header that has changed", () => {
    const header = readFileSync(join(FOLDER, "shapes.h"), "utf8");
    const cwd = project({ "shapes.h": header, "shapes.wasm": sources.DWARF });
    writeBindings(cwd, ["shapes.h"]);
    const run = (source) =>
      command(["verify", source, "--types", "lib.ts"], {
        cwd,
        env: { LINMEM_CLANG: tool("clang") },
      });
    const { status, stdout } = run("shapes.wasm");
    expect(stdout).toMatch(
      /Not checked, with nothing to compare: missing\.\n\n5 types and 30 signatures verified/,
    );
    expect(status).toBe(0);

    writeFileSync(join(cwd, "shapes.h"), header.replace("int *rest", "long long *rest"));
    const changed = run("shapes.h");
    expect(changed.stdout).toContain(
      "MISMATCH divide's parameter rest is i32* in the definition, and i64*",
    );
    expect(changed.status).toBe(1);
  });
});
