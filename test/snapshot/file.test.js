import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { Rect, createSandbox, fromBytes, struct } from "linmem";
import { check } from "linmem/check";
import { decodeSnapshot, encodeSnapshot, loadSnapshot, saveSnapshot } from "linmem/snapshot";
import { analyseHeap, formatPath, recordHistory, takeSnapshot } from "linmem/snapshot";
import { expect, test } from "vitest";
import { headerOf } from "../../dist/snapshot/container.js";
import { writeDescription } from "../../dist/snapshot/description.js";
import { ENGINE_WORDS, damaged } from "../support/damaged-json.js";
import { EVERY_KIND } from "../support/every-kind.js";
import { scratchDirectory } from "../support/scratch.js";
import { withOddName } from "./odd-name.js";

// Written by the first release from shop.c. It is never made again.
const VERSION_1 = readFileSync(new URL("version-1.linmem", import.meta.url));
// Written from an AssemblyScript list of three notes, and a read of a freed block. Nor is this.
const VERSION_2 = readFileSync(new URL("version-2.linmem", import.meta.url));

async function sample(pages = 0) {
  const { heap, bytes } = await createSandbox();
  recordHistory(heap);
  heap.recordSites = true;
  heap.alloc(Rect, { width: 3 });
  heap.free(heap.allocCString("gone"));
  heap.arena().allocCString("こんにちは");
  heap.memory.grow(pages);
  new Uint8Array(heap.memory.buffer).fill(7, -100);
  return takeSnapshot(heap, { module: bytes, name: "sample" });
}

function expectSame(actual, expected) {
  const plain = ({ blocks, history, ...rest }) =>
    JSON.parse(
      JSON.stringify({ ...rest, memory: undefined, blocks: [...blocks], history: [...history] }),
    );
  expect(plain(actual)).toEqual(plain(expected));
  expect(Buffer.compare(actual.memory, expected.memory)).toBe(0);
}

const refusal = (...args) => decodeSnapshot(...args).catch((error) => error);
const changed = (change) => {
  const copy = Buffer.from(VERSION_1);
  change(copy);
  return copy;
};

test("a snapshot of several pieces survives encoding", async () => {
  const snapshot = await sample(300);
  const bytes = await encodeSnapshot(snapshot);
  expect(bytes.length).toBeLessThan(snapshot.memory.length / 100);
  expectSame(await decodeSnapshot(new Blob([bytes])), snapshot);
});

test("a saved file loads, and can be saved again", async () => {
  const path = join(scratchDirectory(), "a.linmem");
  const snapshot = await sample();
  saveSnapshot(path, snapshot);
  saveSnapshot(path, await loadSnapshot(path));
  expectSame(await loadSnapshot(path), snapshot);
});

test.each(["two\nrows", "\r\n at a@", '\0\x1b\u2028"\\(', "\ufeff😀)"])(
  "a function named %j is whole in a file",
  async (name) => {
    const { instance, checker } = await check(withOddName(name));
    recordHistory(checker);
    instance.exports.odd();
    const snapshot = takeSnapshot(checker);
    const decoded = await decodeSnapshot(await encodeSnapshot(snapshot));
    expectSame(decoded, snapshot);
    const [{ stack, block }] = decoded.findings;
    for (const frames of [stack, block.site, decoded.history.at(0).site])
      expect(frames.slice(0, 2).map((frame) => frame.function)).toEqual([name, "caller"]);
  },
);

test("a save that fails leaves the old file, and no other", async () => {
  const directory = scratchDirectory({ "a.linmem": "old" });
  const snapshot = await sample();
  const memory = {
    length: snapshot.memory.length,
    subarray() {
      throw new Error("disk full");
    },
  };
  expect(() => saveSnapshot(join(directory, "a.linmem"), { ...snapshot, memory })).toThrow("full");
  expect(readdirSync(directory)).toEqual(["a.linmem"]);
  expect(readFileSync(join(directory, "a.linmem"), "utf8")).toBe("old");
});

test("a save does not replace a module or a source file", async () => {
  const directory = scratchDirectory({ "a.linmem": "\0asm\x01\0\0\0", "a.c": "int a;" });
  const snapshot = await decodeSnapshot(VERSION_1);
  const save = (name) => () => saveSnapshot(join(directory, name), snapshot);
  expect(save("a.linmem")).toThrow(/a.linmem: it is a WebAssembly module$/);
  expect(save("a.c")).toThrow(expect.objectContaining({ code: "INVALID_OPTION" }));
  expect(save("absent/a.linmem")).toThrow(expect.objectContaining({ code: "ENOENT" }));
  expect(readFileSync(join(directory, "a.c"), "utf8")).toBe("int a;");
});

test("what would not open again is not written", async () => {
  const snapshot = await decodeSnapshot(VERSION_1);
  let deep = Rect;
  for (let depth = 0; depth < 200; depth++) deep = struct(`S${depth}`, { inner: deep });
  for (const [change, code, message] of [
    [{ memory: { length: 2 ** 32 + 1 } }, "TOO_LARGE", "its memory has 4294967297 bytes"],
    [{ types: [deep] }, "INVALID_OPTION", "nest more than 128 deep"],
    [{ name: 7 }, "INVALID_OPTION", "a wrong name"],
    [{ memory: new Uint8Array(8) }, "INVALID_OPTION", "out of bounds"],
  ])
    await expect(encodeSnapshot({ ...snapshot, ...change })).rejects.toMatchObject({
      code,
      message: expect.stringContaining(message),
    });
});

test("a version 1 file opens whole", async () => {
  const { name, memory, blocks, history, regions, types, findings } =
    await decodeSnapshot(VERSION_1);
  const [stale, leak] = findings;
  const Item = types.find((type) => type.name === "Item");
  expect([name, history.length, regions.length]).toEqual(["shop.wasm", 4, 2]);
  expect(stale).toMatchObject({ kind: "use-after-free", size: 8, access: "read" });
  expect(stale.stack[0]).toMatchObject({ function: "run", file: "shop.c", line: 25 });
  expect(blocks.around(stale.address).freedAt[0].line).toBe(24);
  const lost = memory.subarray(leak.address, leak.address + leak.size);
  expect(fromBytes(Item, lost)).toEqual({ name: "lost", price: 2, next: 0 });
  expect([...blocks].find((block) => block.name === "special").layout).toBe(Item);
});

test("a version 2 file opens whole, and is written as it was read", async () => {
  const snapshot = await decodeSnapshot(VERSION_2);
  const { roots, sources, findings, blocks } = snapshot;
  expect(roots).toEqual({
    words: [],
    globals: [{ name: "notes/first", value: 44288 }],
    pinned: [],
    kept: [],
  });
  expect(sources[0].lines[findings[0].stack[0].line - sources[0].line]).toBe(
    "  return load<i32>(cell);",
  );
  expect(blocks.around(44288)).toMatchObject({ type: "Note", header: 16, layout: { size: 8 } });
  const { path } = analyseHeap(snapshot).retentionOf(blocks.at(0).address);
  expect(formatPath(path)).toBe("first → next ×2 → text");
  expectSame(await decodeSnapshot(await encodeSnapshot(snapshot)), snapshot);
});

test("what a finding says of a variable, a field and a collector is kept", async () => {
  const snapshot = await decodeSnapshot(VERSION_2);
  const [first] = snapshot.findings;
  const variable = { kind: "local", name: "text", function: "main", address: 16, size: 8 };
  const block = { ...first.block, freedBy: "collector" };
  const findings = [
    { ...first, kind: "stack-buffer-overflow", variable, field: "Note.next", block },
  ];
  const again = await decodeSnapshot(await encodeSnapshot({ ...snapshot, findings }));
  expect(again.findings).toEqual(findings);
});

test.each([
  ["empty", new Uint8Array(), "NOT_SNAPSHOT", "is empty"],
  ["of another kind", Buffer.from("hello"), "NOT_SNAPSHOT", "not a linmem snapshot"],
  ["newer", changed((file) => file.writeUInt32LE(3, 8)), "NEWER_VERSION", "version 3"],
  ["oversized", changed((file) => file.writeBigUInt64LE(2n ** 40n, 24)), "TOO_LARGE", "limit"],
  ["larger than it says", changed((file) => file.writeUInt32LE(1, 20)), "CORRUPT", "holds more"],
  ["followed by more", Buffer.concat([VERSION_1, Buffer.of(0)]), "CORRUPT", "1 byte too many"],
])("a file that is %s is refused", async (_, bytes, code, message) => {
  expect(await refusal(bytes)).toMatchObject({ code, message: expect.stringContaining(message) });
});

test("the limit can be lowered", async () => {
  expect((await refusal(VERSION_1, { maxBytes: 1000 })).code).toBe("TOO_LARGE");
});

test("a file that is cut anywhere is called truncated", () =>
  fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: VERSION_1.length - 1 }), async (length) => {
      expect((await refusal(VERSION_1.subarray(0, length))).code).toBe("TRUNCATED");
    }),
  ));

test("a changed byte is refused, or was one that means nothing", async () => {
  const original = await decodeSnapshot(VERSION_1);
  await fc.assert(
    fc.asyncProperty(fc.nat(VERSION_1.length - 1), fc.nat(7), async (position, bit) => {
      const result = await refusal(changed((file) => (file[position] ^= 1 << bit)));
      if (result instanceof Error) expect(result.name).toBe("SnapshotError");
      else expectSame(result, original);
    }),
    { numRuns: 200 },
  );
});

/** A file written from docs/snapshot-format.md alone. */
function byTheBook(columns, more = {}) {
  const text = Buffer.from(
    JSON.stringify({
      ...{ name: "made", source: "heap", notes: [], regions: [], types: [], findings: [] },
      ...{ table: { types: [], roots: [] }, kinds: [{ allocator: "malloc" }], stacks: [] },
      ...more,
    }),
  );
  const piece = gzipSync(
    Buffer.concat([Buffer.from(Uint32Array.from(columns.flat()).buffer), Buffer.alloc(64), text]),
  );
  const numbers = Uint32Array.of(1, columns[0].length, 0, text.length, 64, 0, piece.length);
  return Buffer.concat([Buffer.from("\x89LINMEM\n", "latin1"), Buffer.from(numbers.buffer), piece]);
}

const ONE = [[8], [4], [0], [0], [0]];

test("a file written from the documented format opens", async () => {
  const { blocks } = await decodeSnapshot(byTheBook(ONE));
  expect([...blocks]).toEqual([{ address: 8, size: 4, allocator: "malloc" }]);
});

test("a frame whose numbers were garbled keeps the rest, and the file opens", async () => {
  const stack = [
    { function: "run", module: "a.wasm", offset: -613 },
    { file: "a.js", line: 1e21, column: null },
  ];
  const { blocks } = await decodeSnapshot(
    byTheBook([[8], [4], [0], [1], [0]], { stacks: [stack] }),
  );
  expect(blocks.at(0).site).toStrictEqual([
    { function: "run", module: "a.wasm" },
    { file: "a.js" },
  ]);
});

test.each([
  ["the block at 0x8 is out of bounds", [[8], [57], [0], [0], [0]]],
  ["unknown kind or site", [[8], [4], [1], [0], [0]]],
  ["unknown kind or site", [[8], [4], [0], [0], [1]]],
  [
    "blocks overlap at 0xa",
    [
      [8, 10],
      [4, 4],
      [0, 0],
      [0, 0],
      [0, 0],
    ],
  ],
  ["a wrong findings.0.kind", ONE, { findings: [{ kind: "<b>" }] }],
  ["there is no type 3", ONE, { types: [3] }],
  ["stack region at 0x0", ONE, { regions: [{ kind: "stack", address: 0, size: 8, cursor: 9 }] }],
])("contents that do not add up are refused: %s", async (message, columns, more) => {
  expect(await refusal(byTheBook(columns, more))).toMatchObject({
    code: "CORRUPT",
    message: expect.stringContaining(message),
  });
});

test("any wrong value in the description is analysed, or refused in our words", async () => {
  const snapshot = await decodeSnapshot(VERSION_2);
  const { blocks, memory } = snapshot;
  const text = writeDescription({ ...snapshot, types: [...snapshot.types, EVERY_KIND] });
  const pieceOf = (bytes) => {
    const piece = gzipSync(bytes);
    return [Uint32Array.of(piece.length), piece];
  };
  const fixed = [...Object.values(blocks.columns), memory].map((part) =>
    Buffer.from(part.buffer, part.byteOffset, part.byteLength),
  );
  const start = pieceOf(Buffer.concat(fixed));
  const counts = { blockCount: blocks.length, eventCount: 0, memorySize: memory.length };
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(damaged(JSON.parse(Buffer.from(text))), async (json) => {
      const bytes = Buffer.from(JSON.stringify(json));
      const header = headerOf({ ...counts, textSize: bytes.length });
      const result = await refusal(new Blob([header, ...start, ...pieceOf(bytes)]));
      seen.add(result.code);
      if (result instanceof Error) expect(result.message).not.toMatch(ENGINE_WORDS);
      else analyseHeap(result);
    }),
    { numRuns: 300 },
  );
  expect(seen).toEqual(new Set(["CORRUPT", undefined]));
});

test("the largest memory is within the limits, and is expanded only after all else", async () => {
  const piece = gzipSync(Buffer.alloc(8 << 20));
  const text = gzipSync("[]");
  const header = headerOf({ blockCount: 0, eventCount: 0, textSize: 2, memorySize: 2 ** 32 });
  const pieces = [...Array(512).fill(piece), text];
  const file = new Blob([header, ...pieces.flatMap((each) => [Uint32Array.of(each.length), each])]);
  expect((await refusal(file)).message).toMatch(/corrupt: its description is not a JSON object$/);
});
