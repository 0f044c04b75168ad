import { readFileSync } from "node:fs";
import fc from "fast-check";
import { ModuleError, readLayouts } from "linmem";
import { describe, expect, test } from "vitest";
import { DwarfLocations } from "../../dist/binary/dwarf/locations.js";
import { WasmFile } from "../../dist/binary/sections.js";
import { layoutLines } from "../../dist/cli/layout-table.js";
import { moduleOfSections } from "../support/wasm-bytes.js";
import { writeDwarf } from "./write-dwarf.js";

const INT = { tag: "base", name: "int", size: 4, encoding: 5 };
const holder = (name, size, ...types) => ({
  tag: "struct",
  name,
  size,
  children: types.map((type, index) => ({ tag: "member", name: `m${index}`, type, offset: 0 })),
});
const chain = (length, link) => Array.from({ length }, (_, index) => link(index));

describe("types that no program could have", () => {
  test.each([
    ["a struct that contains itself", [holder("A", 4, 0)], "A is cyclic"],
    ["a typedef of itself", [{ tag: "typedef", name: "T", type: 0 }], "T is cyclic"],
    ["a pointer to itself", [holder("A", 4, 1), { tag: "pointer", type: 1 }], "is cyclic"],
    [
      "an array of itself",
      [holder("A", 4, 1), { tag: "array", type: 1, children: [{ tag: "subrange", count: 1 }] }],
      "is cyclic",
    ],
    [
      "nesting past the limit, outermost first",
      [...chain(5000, (i) => holder(`S${i}`, 4, i + 1)), INT],
      "more than 128 deep",
    ],
    [
      "nesting past the limit, innermost first",
      [INT, ...chain(5000, (i) => holder(`S${i}`, 4, i))],
      "more than 128 deep",
    ],
    [
      "a struct past the size limit",
      [holder("A", 2 ** 32, 1), INT],
      "A takes 4294967296 bytes; the limit is 4294967295",
    ],
    [
      "an array past the size limit",
      [
        holder("A", 4, 1),
        { tag: "array", type: 2, children: [{ tag: "subrange", count: 2 ** 40 }] },
        INT,
      ],
      "the limit is",
    ],
    ["a reference to nothing", [holder("A", 4, 9)], "refers to an entry that is not there"],
  ])("%s is refused", async (_, entries, message) => {
    await expect(readLayouts(writeDwarf(entries))).rejects.toThrow(message);
  });

  test("a type that is used twice at each of 100 levels is made once", async () => {
    const types = await readLayouts(
      writeDwarf([INT, ...chain(100, (i) => holder(`S${i}`, 4, i, i))]),
    );
    expect(types.S99.fields.map((field) => field.type)).toEqual([
      expect.anything(),
      expect.anything(),
    ]);
    expect(types.S99.fields[1].type === types.S98).toBe(true);
  });

  test("a long chain of pointers is no nesting", async () => {
    const entries = chain(5000, (i) => [
      holder(`S${i}`, 4, 2 * i + 1),
      { tag: "pointer", type: (2 * i + 2) % 10_000 },
    ]).flat();
    expect(Object.keys(await readLayouts(writeDwarf(entries)))).toHaveLength(5000);
  });

  test("a struct whose member overruns it is opaque, and the rest is read", async () => {
    const { Bad, Good } = await readLayouts(
      writeDwarf([holder("Bad", 2, 2), holder("Good", 4, 2), INT]),
    );
    expect(Bad).toMatchObject({
      kind: "opaque",
      size: 2,
      reason: "its member m0 ends after it does",
    });
    expect(Good.fields).toHaveLength(1);
  });
});

test("a list of ranges far before the start of its section is not read", () => {
  const [COMPILE_UNIT, RANGES, SIGNED] = [0x11, 0x55, 0x0d];
  const minusTwoTo41 = [0x80, 0x80, 0x80, 0x80, 0x80, 0x40];
  const unit = [4, 0, 0, 0, 0, 0, 4, 1, ...minusTwoTo41];
  const module = moduleOfSections({
    ".debug_abbrev": [1, COMPILE_UNIT, 0, RANGES, SIGNED, 0, 0, 0],
    ".debug_info": [unit.length, 0, 0, 0, ...unit],
  });
  expect(new DwarfLocations(new WasmFile(module)).framesAt(1)).toEqual([]);
});

describe.each([4, 5])("damaged DWARF %i", (version) => {
  const file = new WasmFile(
    readFileSync(new URL(`recorded/dwarf${version}.wasm`, import.meta.url)),
  );
  const names = file.sections
    .map(({ name }) => name)
    .filter((name) => /^\.debug_(info|abbrev|str)/.test(name));
  const sections = () =>
    Object.fromEntries(names.map((name) => [name, Uint8Array.from(file.custom(name))]));

  /** Whatever is read must be whole enough to print. */
  async function outcome(damaged) {
    try {
      Object.values(await readLayouts(moduleOfSections(damaged))).forEach(layoutLines);
      return "read";
    } catch (error) {
      if (error instanceof ModuleError) return "refused";
      throw error;
    }
  }

  test("cut at any length, .debug_info is refused", async () => {
    const whole = sections();
    expect(await outcome(whole)).toBe("read");
    for (let length = 0; length < whole[".debug_info"].length; length++) {
      expect(
        await outcome({ ...whole, ".debug_info": whole[".debug_info"].subarray(0, length) }),
      ).toBe("refused");
    }
  });

  test("with changed bytes or a section cut, it is read or refused, and never crashes", async () => {
    const change = fc.record({
      name: fc.constantFrom(...names),
      at: fc.nat(),
      byte: fc.nat(255),
      cut: fc.nat(15),
    });
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(fc.array(change, { minLength: 1, maxLength: 4 }), async (changes) => {
        const damaged = sections();
        for (const { name, at, byte, cut } of changes) {
          const position = at % (damaged[name].length || 1);
          if (cut === 7) damaged[name] = damaged[name].subarray(0, position);
          else damaged[name][position] = byte;
        }
        seen.add(await outcome(damaged));
      }),
      { numRuns: 2000 },
    );
    expect([...seen].sort()).toEqual(["read", "refused"]);
  });
});
