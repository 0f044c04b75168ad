import fc from "fast-check";
import { Color, Rect, createSandbox, u8 } from "linmem";
import { blocksAt, recordHistory, takeSnapshot, totalsBySite } from "linmem/snapshot";
import { expect, test } from "vitest";
import { liveCurve } from "../../dist/snapshot/history.js";

const places = (blocks) => [...blocks].map(({ address, size }) => [address, size]);

test("going back a step gives the blocks that the heap really had then", () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.integer({ min: -40, max: 60 }), { minLength: 1, maxLength: 40 }),
      fc.integer({ min: 1, max: 50 }),
      async (moves, limit) => {
        const { heap } = await createSandbox();
        recordHistory(heap, { limit });
        const live = [];
        const states = [[]];
        for (const move of moves) {
          if (move < 0 && live.length > 0) heap.free(live.splice(-move % live.length, 1)[0]);
          else live.push(heap.allocSlice(u8, Math.abs(move)));
          states.push(places(heap.blocks()).sort((a, b) => a[0] - b[0]));
        }
        const snapshot = takeSnapshot(heap);
        const { bytes, counts } = liveCurve(snapshot);
        states.slice(-snapshot.history.length - 1).forEach((state, step) => {
          expect(places(blocksAt(snapshot, step))).toEqual(state);
          expect(counts[step]).toBe(state.length);
          expect(bytes[step]).toBe(state.reduce((sum, [, size]) => sum + size, 0));
        });
      },
    ),
    { numRuns: 40 },
  ));

test("blocks are totalled by site, and by type where there is none", async () => {
  const { heap } = await createSandbox();
  heap.alloc(Color);
  heap.alloc(Color);
  heap.recordSites = true;
  for (let i = 0; i < 3; i++) heap.alloc(Rect);
  heap.alloc(Rect);
  expect(totalsBySite(takeSnapshot(heap).blocks)).toMatchObject([
    { bytes: 96, count: 3, name: expect.stringMatching(/history.test.js:\d+$/) },
    { bytes: 32, count: 1 },
    { bytes: 8, count: 2, name: "Color, malloc", stack: [] },
  ]);
});
