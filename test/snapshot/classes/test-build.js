import { readFileSync } from "node:fs";
import { fromBytes } from "linmem";
import { CheckedModule } from "linmem/check";
import { decodeSnapshot, encodeSnapshot, recordHistory, takeSnapshot } from "linmem/snapshot";
import { beforeAll, describe, expect, test } from "vitest";
import { compile } from "../../support/assemblyscript.js";

const SOURCE = readFileSync(new URL("main.ts", import.meta.url), "utf8");
const HEADER = 16;

export function testBuild(flags) {
  const hasNames = flags.includes("--debug");
  const hasTable = flags.includes("--exportRuntime");

  describe(`AssemblyScript ${flags}`, () => {
    let checked;
    beforeAll(async () => {
      checked = new CheckedModule(
        await compile(SOURCE, { transforms: [], flags: flags.split(" ") }),
      );
    });
    function build() {
      const { instance, checker } = checked.instantiateSync({
        env: { abort: () => expect.fail() },
      });
      recordHistory(checker);
      instance.exports.build(2);
      const nodeName = hasNames ? "Node" : `class ${instance.exports.nodeId()}`;
      return { exports: instance.exports, checker, nodeName };
    }

    test("an object has its class for certain, its header and its own size", () => {
      const { exports, checker, nodeName } = build();
      const { blocks } = takeSnapshot(checker);
      const head = blocks.around(exports.headAddress());
      expect(head).toMatchObject({ type: nodeName, header: HEADER, size: HEADER + 12 });
      expect(head.address + head.header).toBe(exports.headAddress());
      expect(head.inferred).toBeUndefined();
      const buffers = [...blocks].filter(({ type }) => type === "ArrayBuffer");
      expect(buffers.map(({ size }) => size - HEADER)).toContain(5);
    });

    test("only the block that is not managed has no header and no class", () => {
      const { exports, checker } = build();
      const plain = [...takeSnapshot(checker).blocks].filter(
        ({ header, type }) => !header || !type,
      );
      expect(plain).toMatchObject([{ address: exports.rawAddress() }]);
      expect([plain[0].header, plain[0].type]).toEqual([undefined, undefined]);
    });

    test("an object whose header was overwritten has no class", () => {
      const { exports, checker } = build();
      new Uint32Array(checker.memory.buffer)[exports.headAddress() / 4 - 1] = 1 << 20;
      expect(takeSnapshot(checker).blocks.around(exports.headAddress()).type).toBeUndefined();
    });

    if (hasNames || hasTable)
      test("the library's classes are named as far as the build allows", () => {
        const names = [...takeSnapshot(build().checker).blocks].map(({ type }) => type);
        const expected = hasNames
          ? ["Array<Node>", "Map<string,Entry>", "Uint8Array"]
          : ["Array", "Map", "TypedArray"].map((family) =>
              expect.stringMatching(new RegExp(`^${family} \\(class \\d+\\)$`)),
            );
        expect(names).toEqual(expect.arrayContaining(expected));
      });

    if (hasNames && !flags.includes("stub"))
      test("the collector's visitor names a class that has no constructor", () => {
        const { exports, checker } = build();
        expect(takeSnapshot(checker).blocks.around(exports.numbers.value).type).toBe("Array<i32>");
      });

    if (hasNames)
      test("accessors give the fields, with those of a base class", async () => {
        const { exports, checker } = build();
        const saved = await encodeSnapshot(takeSnapshot(checker));
        const { blocks, memory, types } = await decodeSnapshot(saved);
        const read = (address) => {
          const { layout } = blocks.around(address);
          return fromBytes(layout, memory.subarray(address, address + layout.size));
        };
        const second = read(read(exports.headAddress()).next);
        expect([second.key, blocks.around(second.name).type]).toEqual([0, "String"]);
        const fieldsOf = (name) =>
          types.find((type) => type.name === name).fields.map((f) => `${f.name} ${f.type.kind}`);
        expect(fieldsOf("Leaf")).toEqual([
          "next pointer",
          "name pointer",
          "key scalar",
          "entry pointer",
        ]);
        expect(fieldsOf("Entry")).toEqual([
          "weight scalar",
          "flag scalar",
          "+9 opaque",
          "small scalar",
        ]);
      });

    if (hasTable && !flags.includes("stub"))
      test("the history has the class of an object that was collected", () => {
        const { exports, checker, nodeName } = build();
        const address = exports.headAddress() - HEADER;
        exports.drop();
        exports.__collect();
        const events = [...takeSnapshot(checker).history].filter(
          (each) => each.address === address,
        );
        expect(events.map(({ type, freedAt }) => [type, !!freedAt])).toEqual([
          [nodeName, false],
          [nodeName, true],
        ]);
      });
  });
}
