import { Rect, addressOf, createSandbox, u8 } from "linmem";
import { expect, test } from "vitest";
import { failureOf } from "../support/failure.js";

test("allocUnchecked gives aligned addresses, and leaves the bytes as they were", async () => {
  const { heap } = await createSandbox();
  const arena = heap.arena({ capacity: 64 });
  const start = addressOf(arena.allocSlice(u8, [7, 7, 7]));
  arena.reset();
  const addresses = [arena.allocUnchecked(3), arena.allocUnchecked(1, 1), arena.allocUnchecked(8)];
  expect(addresses).toEqual([start, start + 3, start + 8]);
  expect([heap.read(u8, start), arena.used]).toEqual([7, 16]);
});

test("allocUnchecked refuses bad requests, a full arena and a disposed one", async () => {
  const arena = (await createSandbox()).heap.arena({ capacity: 64 });
  const refusal = (...request) => failureOf(() => arena.allocUnchecked(...request));
  for (const size of [-1, 1.5, "8", undefined])
    expect(refusal(size).message).toContain("a size must be");
  expect(refusal(8, 3).message).toContain("power of two, not 3");
  expect([refusal(65).code, arena.used]).toEqual(["ARENA_FULL", 0]);
  arena.dispose();
  expect(refusal(1).code).toBe("DANGLING");
});

test("a struct is zeroed when the memory has grown since the arena was last used", async () => {
  const { heap } = await createSandbox();
  const arena = heap.arena();
  arena.alloc(Rect, { origin: { x: 1, y: 2 }, width: 3, height: 4 });
  arena.reset();
  heap.memory.grow(1);
  expect(arena.alloc(Rect).toJSON()).toEqual({ origin: { x: 0, y: 0 }, width: 0, height: 0 });
});

test("thousands of blocks, freed in any order, are each found by their address", async () => {
  const { heap } = await createSandbox();
  const addresses = Array.from({ length: 3000 }, () => addressOf(heap.alloc(Rect)));
  const freed = new Set(addresses.map((_, index) => addresses[(index * 1999) % 3000]).slice(1000));
  for (const address of freed) heap.free(address);
  expect(heap.blocks().map(({ address }) => address)).toEqual(
    addresses.filter((each) => !freed.has(each)),
  );
  for (const address of freed) expect(failureOf(() => heap.free(address)).code).toBe("NOT_OWNED");
});
