// Every function that takes a file's bytes takes any view of them, and throws only our errors.

import { readFileSync } from "node:fs";
import fc from "fast-check";
import { LinmemError, attach, readLayouts, verify } from "linmem";
import { CheckedModule } from "linmem/check";
import { decodeSnapshot, snapshotOfModule, takeSnapshot } from "linmem/snapshot";
import { describe, expect, test } from "vitest";
import { smallHeap } from "../support/small-heap.js";

const read = (path) => new Uint8Array(readFileSync(new URL(path, import.meta.url)));
const heap = attach(new WebAssembly.Memory({ initial: 2 }));
const withData = smallHeap({
  more: `(data (i32.const 1024) "text") (table 1 funcref) (elem (i32.const 0) $fine)`,
});
const withProbes = read("recorded/layouts-v1.wasm");

/** Each gives something of what it read. */
const READERS = [
  ["readLayouts", read("recorded/dwarf5.wasm"), async (b) => Object.keys(await readLayouts(b))],
  ["verify", withProbes, async (b) => (await verify(b)).types.map(({ name }) => name)],
  ["snapshotOfModule", withData, (b) => [...snapshotOfModule(b).memory.subarray(1024, 1028)]],
  ["takeSnapshot", withData, (b) => takeSnapshot(heap, { module: b }).regions],
  ["CheckedModule", withData, (b) => Object.keys({ made: new CheckedModule(b) })],
  [
    "decodeSnapshot",
    read("../snapshot/version-1.linmem"),
    async (b) => [...(await decodeSnapshot(b)).blocks].map(({ address }) => address),
  ],
];

function inside(buffer, bytes) {
  const view = new Uint8Array(buffer, 8, bytes.length);
  view.set(bytes);
  return view;
}

const VIEWS = {
  "an ArrayBuffer": (bytes) => bytes.slice().buffer,
  "a part of a larger buffer": (bytes) => inside(new ArrayBuffer(bytes.length + 64), bytes),
  "a Buffer from the pool": (bytes) =>
    Buffer.concat([Buffer.alloc(3), bytes, Buffer.alloc(3)]).subarray(3, -3),
  "a DataView": (bytes) =>
    new DataView(inside(new ArrayBuffer(bytes.length + 64), bytes).buffer, 8, bytes.length),
  "an Int8Array": (bytes) => Int8Array.from(bytes),
  "shared memory": (bytes) => inside(new SharedArrayBuffer(bytes.length + 64), bytes),
  "a resizable buffer": (bytes) =>
    inside(new ArrayBuffer(bytes.length + 64, { maxByteLength: 1 << 24 }), bytes),
};

describe.each(READERS)("%s", (_, bytes, reader) => {
  test.each(Object.keys(VIEWS))("takes %s", async (view) => {
    const expected = await reader(bytes.slice());
    expect(expected).not.toHaveLength(0);
    expect(await reader(VIEWS[view](bytes))).toEqual(expected);
  });

  test("throws only linmem's errors for damaged bytes", async () => {
    const damage = fc.array(fc.tuple(fc.nat(2 ** 30), fc.nat(255)), { minLength: 1, maxLength: 3 });
    let refusals = 0;
    const isOurs = async (changes) => {
      const damaged = bytes.slice();
      // Code and headers come first, and custom sections have tests of their own.
      for (const [at, byte] of changes) damaged[at % Math.min(bytes.length, 1024)] = byte;
      try {
        await reader(damaged);
      } catch (error) {
        if (!(error instanceof LinmemError)) throw error;
        refusals++;
      }
    };
    await fc.assert(fc.asyncProperty(damage, isOurs), { numRuns: bytes === withData ? 1500 : 60 });
    expect(refusals).toBeGreaterThan(0);
  });
});
