import {
  Color,
  ModuleError,
  Point2D,
  Rect,
  array,
  bigEndian,
  f32,
  f64,
  i32,
  struct,
  u16,
  u32,
  u8,
  verify,
} from "linmem";
import initWabt from "wabt";
import { beforeAll, describe, expect, test } from "vitest";
import { WasmFile } from "../../dist/binary/sections.js";
import { compile } from "../support/assemblyscript.js";

const SOURCE = `
  import { InlineArray } from "linmem/assembly";
  @reprC class Sample { id: u16; flag: u8; level: i8; value: f64; @array(5) history: InlineArray<f32>; }
  @unmanaged class Point2D { x: f64; y: f64; }
  @unmanaged class Rect { origin: Point2D; width: f64; height: f64; }
  @unmanaged class Tail { readonly value: f64; flag: u8; }
  // verify must neither need this import nor run this call.
  @external("host", "launch") declare function launch(): void;
  launch();`;

const mismatches = (report) => report.types.flatMap((type) => type.mismatches);
const messages = (report) => mismatches(report).map((found) => found.message);

let probed;
beforeAll(async () => {
  probed = await compile(SOURCE, {
    transforms: ["linmem/probes"],
    flags: ["-O3", "--importMemory", "--noExportMemory"],
  });
});

test("the built-in module agrees with the host's four shapes, in every field", async () => {
  const report = await verify();
  expect(report).toMatchObject({ ok: true, evidence: "probes" });
  expect(report.types.map((type) => [type.name, type.probedFields])).toEqual([
    ["Point2D", 2],
    ["Rect", 4],
    ["Color", 4],
    ["Complex32", 2],
  ]);
  expect(report.types.every((type) => type.roundTrips >= 8 * type.probedFields)).toBe(true);
});

test("a user's module is verified without its imports, and none of its own code runs", async () => {
  expect(await verify(probed)).toMatchObject({
    ok: true,
    types: [{ name: "Sample", probedFields: 7 }],
  });
});

describe("a definition that departs from the module", () => {
  test("a swapped field is named with both offsets", async () => {
    const swapped = struct("Rect", { origin: Point2D, height: f64, width: f64 });
    const report = await verify(undefined, { definitions: [swapped] });
    expect(report.ok).toBe(false);
    expect(mismatches(report)).toMatchObject([
      { kind: "offset", type: "Rect", field: "height", expected: 16, actual: 24 },
      { kind: "offset", type: "Rect", field: "width", expected: 24, actual: 16 },
    ]);
    expect(messages(report)[0]).toBe(
      "Rect.height is at offset 16 in the definition, and 24 in the module",
    );
  });

  test("missing tail padding is found in a plain @unmanaged class", async () => {
    const report = await verify(probed, {
      definitions: [struct("Tail", { value: f64, flag: u8 })],
    });
    expect(messages(report)).toEqual([
      "Tail takes 16 bytes in the definition, and 9 in the module",
    ]);
  });

  test("a nested struct that is stored as a pointer is found", async () => {
    const report = await verify(probed, { definitions: { Point2D, Rect, unrelated: 1 } });
    expect(report.types[0]).toMatchObject({ name: "Point2D", probedFields: 2, mismatches: [] });
    expect(messages(report)).toEqual([
      "Rect.origin is an inline Point2D at offset 0 in the definition, and a pointer at offset 0 in the module",
      "Rect.width is at offset 16 in the definition, and 8 in the module",
      "Rect.height is at offset 24 in the definition, and 16 in the module",
      "Rect takes 32 bytes in the definition, and 24 in the module",
    ]);
  });

  test("a wrong type, a wrong length, and a field on one side only are found", async () => {
    const Sample = struct("Sample", {
      id: bigEndian(u16),
      flags: u8,
      level: u8,
      value: f64,
      history: array(f32, 6),
    });
    const found = mismatches(await verify(probed, { definitions: [Sample] }));
    expect(found.map(({ kind, field }) => [kind, field])).toEqual([
      ["missing", "flags"],
      ["type", "level"],
      ["type", "history"],
      ["extra", "flag"],
    ]);
  });

  test("a wrong alignment, and a type that the module lacks, are found", async () => {
    const definitions = [
      struct("Color", { r: u8, g: u8, b: u8, a: u8 }, { align: 4 }),
      struct("Ghost", { x: i32 }),
    ];
    expect(messages(await verify(undefined, { definitions }))).toEqual([
      "Color is aligned to 4 in the definition, and 1 in the module",
      "Ghost is in the definition (4 bytes), and not in the module",
    ]);
  });
});

/** Edits the probed module's code and leaves its layouts as they were, as a compiler bug would. */
async function miscompile(pattern, replacement) {
  const wabt = await initWabt();
  const text = wabt.readWasm(probed, {}).toText({});
  expect(text.search(pattern)).toBeGreaterThan(0);
  const { buffer } = wabt.parseWat("main.wat", text.replace(pattern, replacement)).toBinary({});
  const own = new WasmFile(probed).sections.filter(({ name }) => name.startsWith("linmem."));
  return Buffer.concat([buffer, ...own.map(({ start, end }) => probed.subarray(start, end))]);
}

describe("code that departs from the module's own layouts", () => {
  test.each([
    [
      "stores at the wrong offset",
      /store8 offset=2/g,
      "store8 offset=5",
      { kind: "offset", field: "flag", expected: 2, actual: 5 },
    ],
    [
      "stores too many bytes",
      /store8 offset=2/g,
      "store16 offset=2",
      { kind: "type", field: "flag", actual: "16 bits wide" },
    ],
    [
      "loads from the wrong offset",
      /load8_u offset=2/g,
      "load8_u offset=1",
      { kind: "value", field: "flag" },
    ],
    [
      "drops a sign",
      /load8_s offset=3(\s+i32.extend8_s)?/g,
      "load8_u offset=3",
      { kind: "value", field: "level" },
    ],
    [
      "loses precision",
      /f64.load offset=8/g,
      "$& f32.demote_f64 f64.promote_f32",
      { kind: "value", field: "value" },
    ],
    [
      "zeroes a neighbour",
      /i(32|64).store8 offset=3/g,
      "$& local.get 2 i32.const 0 i32.store8 offset=4",
      { kind: "neighbour", field: "level", expected: 3, actual: 4 },
    ],
  ])("is caught when it %s", async (_, pattern, replacement, expected) => {
    expect(mismatches(await verify(await miscompile(pattern, replacement)))).toMatchObject([
      expected,
    ]);
  });
});

describe("a module without probes", () => {
  const source = "@reprC class Color { r: u8; g: u8; b: u8; a: u8; }";

  test("is compared with definitions, and the report says that nothing ran", async () => {
    const release = await compile(source);
    expect(await verify(release, { definitions: [Color] })).toMatchObject({
      ok: true,
      evidence: "layouts",
    });
    expect((await verify(release, { definitions: [struct("Color", { rgba: u32 })] })).ok).toBe(
      false,
    );
    await expect(verify(release)).rejects.toMatchObject({ code: "NO_PROBES" });
  });

  test("and without layouts is refused, not called fine", async () => {
    await expect(verify(await compile("export const x = 1;", { transforms: [] }))).rejects.toThrow(
      ModuleError,
    );
    await expect(
      verify(await compile("export const x = 1;", { transforms: ["linmem/probes"] })),
    ).rejects.toThrow("no @reprC class");
  });
});

test("definitions that hold no type are refused", async () => {
  await expect(verify(probed, { definitions: { u8 } })).rejects.toThrow("no struct, union or enum");
});
