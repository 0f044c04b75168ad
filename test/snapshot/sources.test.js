import { check } from "linmem/check";
import { decodeSnapshot, encodeSnapshot, takeSnapshot } from "linmem/snapshot";
import { beforeAll, expect, test } from "vitest";
import { tryCompile } from "../support/assemblyscript.js";

const LINES = Object.assign(
  Array.from({ length: 40 }, (_, index) => `// ${index + 1}`),
  {
    0: "export function run(): i32 {",
    1: "  const block = heap.alloc(8);",
    19: "  heap.free(block);",
    21: `// ${"x".repeat(196)}😀 and more`,
    23: "  return load<i32>(block);",
    24: "}",
  },
);

let bytes, map;
beforeAll(async () => {
  const flags = ["--sourceMap", "--debug", "--use", "abort="];
  const built = await tryCompile(LINES.join("\r\n"), { transforms: [], flags });
  [bytes, map] = [built.bytes, JSON.parse(built.files["main.wasm.map"])];
});

async function snapshotWith(sourcesContent) {
  const sourceMap = JSON.stringify({ ...map, sourcesContent });
  const { instance, checker } = await check(bytes, {}, { sourceMap });
  instance.exports.run();
  return takeSnapshot(checker);
}

test("a snapshot keeps the lines round the allocation, the free and the access", async () => {
  const { sources } = await decodeSnapshot(
    await encodeSnapshot(await snapshotWith(map.sourcesContent)),
  );
  const cut = `// ${"x".repeat(196)}…`;
  expect(sources.filter(({ file }) => file.endsWith("main.ts"))).toMatchObject([
    { line: 1, lines: LINES.slice(0, 5) },
    { line: 17, lines: LINES.with(21, cut).slice(16, 27) },
  ]);
});

test.each([
  ["no contents", () => undefined],
  ["null for each file", () => map.sources.map(() => null)],
  ["contents that are not text", () => map.sources.map(() => 7)],
  ["files that are too short", () => map.sources.map(() => "one line\n")],
])("a map with %s gives lines to the frames, and no source", async (_, contents) => {
  const { findings, sources } = await snapshotWith(contents());
  expect([findings[0].stack[0].line, sources]).toEqual([24, []]);
});
