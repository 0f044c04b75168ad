import { describe, expect, test } from "vitest";
import fc from "fast-check";
import {
  Rect,
  addressOf,
  array,
  attach,
  castSlice,
  createSandbox,
  deref,
  i32,
  pointer,
  sliceOf,
  str,
  struct,
  toBytes,
  u8,
  unchecked,
} from "linmem";
import { failureOf } from "../support/failure.js";

const { heap } = await createSandbox();
const dispose = Symbol.dispose ?? Symbol.for("Symbol.dispose");
const Node = struct("Node", { value: i32, next: pointer(() => Node), tail: array(u8, 4) });

/** Each gives a region and what ends its allocations. */
const ENDINGS = {
  "it was freed": () => [heap, (owners) => owners.forEach((each) => heap.free(each))],
  "it was disposed": () => [heap, (owners) => owners.forEach((each) => each[dispose]())],
  "it was handed over to the module": () => [
    heap,
    (owners) => owners.forEach((each) => heap.handOver(each)),
  ],
  "its arena was reset": (arena = heap.arena()) => [arena, () => arena.reset()],
  "its arena was rewound": (arena = heap.arena(), mark = arena.mark()) => [
    arena,
    () => arena.rewind(mark),
  ],
  "its arena was disposed": (arena = heap.arena()) => [arena, () => arena[dispose]()],
  "its scope ended": (scope = heap.scope()) => [scope, () => scope[dispose]()],
};

test.each(Object.keys(ENDINGS))("every use fails after %s", (cause) => {
  const [region, end] = ENDINGS[cause]();
  const owners = [
    region.alloc(Rect),
    region.allocSlice(Rect, 2),
    region.allocCString("hi"),
    region.alloc(i32),
    region.alloc(Node),
  ];
  const [rect, rects, text, cell, node] = owners;
  const [origin, element, rest, bytes, cast] = [
    rect.origin,
    rects.get(1),
    rects.subslice(1),
    text.bytes,
    castSlice(u8, rect),
  ];
  const walk = rects[Symbol.iterator]();
  walk.next();
  end(owners);

  const uses = [
    () => rect.width,
    () => (rect.width = 1),
    () => rect.origin,
    () => (rect.origin = { x: 1 }),
    () => origin.x,
    () => element.height,
    () => rects.get(0),
    () => rects[0],
    () => rects.at(9),
    () => rest.first,
    () => rects.toArray(),
    () => walk.next(),
    () => text.toString(),
    () => bytes.get(0),
    () => cast.uncheckedTypedArray(),
    () => cell.get(),
    () => cell.set(1),
    () => node.tail,
    () => deref(node, "next"),
    () => addressOf(rect),
    () => JSON.stringify(rect),
    () => toBytes(Rect, rect),
    () => unchecked(rect),
  ];
  for (const use of uses) {
    const error = failureOf(use);
    expect([error.code, error.details.endedBy], String(use)).toEqual(["DANGLING", cause]);
  }
});

test("a view stays dead when its address is reused, and cannot harm the new block", () => {
  const old = heap.alloc(Rect);
  const address = addressOf(old);
  heap.free(old);
  const fresh = heap.alloc(Rect, { width: 7 });
  expect(addressOf(fresh)).toBe(address);
  expect(failureOf(() => (old.width = 1)).code).toBe("DANGLING");
  expect(failureOf(() => heap.free(old)).code).toBe("DOUBLE_FREE");
  expect(fresh.width).toBe(7);
});

test("a wrong free never reaches the allocator", async () => {
  const rect = heap.alloc(Rect);
  const other = (await createSandbox()).heap.alloc(Rect);
  const inArena = heap.arena().alloc(Rect);
  const before = heap.stats();
  for (const target of [
    rect.origin,
    addressOf(rect) + 8,
    heap.view(Rect, addressOf(rect)),
    unchecked(rect),
    other,
    inArena,
    addressOf(inArena),
  ])
    expect(failureOf(() => heap.free(target)).code).toBe("NOT_OWNED");
  expect(heap.stats()).toEqual(before);
});

test("a rewind ends only what came after the mark", () => {
  const arena = heap.arena({ chunkSize: 32 });
  const early = arena.alloc(Rect, { width: 1 });
  const mark = arena.mark();
  const late = arena.alloc(Rect);
  arena.rewind(mark);
  expect(early.width).toBe(1);
  expect(failureOf(() => late.width).code).toBe("DANGLING");
});

test("an unchecked view shares the bytes, survives growth and outlives its owner", () => {
  const arena = heap.arena();
  const [rects, text] = [arena.allocSlice(Rect, 2), arena.allocStr("a\0é")];
  const [loose, looseText] = [unchecked(rects), unchecked(text)];
  heap.memory.grow(1);
  loose.get(1).width = 5;
  expect(rects.get(1).width).toBe(5);
  arena.reset();
  expect([loose.get(1).width, looseText.toString()]).toEqual([5, "a\0é"]);
});

describe("what deref finds", () => {
  test("ends with the target, not with the holder", () => {
    const second = heap.alloc(Node, { value: 2 });
    const first = heap.alloc(Node, { next: second });
    const found = deref(first, "next");
    heap.free(first);
    expect(found.value).toBe(2);
    heap.free(second);
    expect(failureOf(() => found.value).details.endedBy).toBe("it was freed");
  });

  test("ends with the right stretch of an arena, and is refused once that has gone", () => {
    const arena = heap.arena({ chunkSize: 16 });
    const early = arena.alloc(Node, { value: 1 });
    const mark = arena.mark();
    const late = arena.alloc(Node, { next: early });
    early.next = late;
    const [toLate, toEarly] = [deref(early, "next"), deref(late, "next")];
    arena.rewind(mark);
    expect(toEarly.value).toBe(1);
    expect(failureOf(() => toLate.value).code).toBe("DANGLING");
    expect(failureOf(() => deref(early, "next")).code).toBe("DANGLING");
  });

  test("belongs to the block around it, whatever their sizes", () => {
    const link = heap.alloc(pointer(u8));
    const block = fc.record({
      size: fc.oneof(fc.integer({ min: 1, max: 600 }), fc.integer({ min: 1, max: 100_000 })),
      at: fc.nat(),
    });
    fc.assert(
      fc.property(fc.array(block, { maxLength: 12 }), (blocks) => {
        const owners = blocks.map(({ size }) => heap.allocSlice(u8, size));
        const found = owners.map((owner, i) => {
          link.set(addressOf(owner) + (blocks[i].at % owner.length));
          return deref(link);
        });
        owners.forEach((owner, i) => {
          expect(found[i].get()).toBe(0);
          heap.free(owner);
          expect(failureOf(() => found[i].get()).code).toBe("DANGLING");
        });
      }),
    );
  });

  test("is the text or elements of a descriptor, if they fit their block", () => {
    const Record = struct("Record", { name: str, scores: sliceOf(i32) });
    const [name, scores] = [heap.allocStr("hi 🦀"), heap.allocSlice(i32, [1, 2, 3])];
    const record = heap.alloc(Record, {
      name: { address: name, byteLength: 7 },
      scores: { address: addressOf(scores), byteLength: 12 },
    });
    const text = deref(record, "name");
    expect([text.toString(), deref(record.scores).toArray()]).toEqual(["hi 🦀", [1, 2, 3]]);
    expect(deref(heap.alloc(Record), "name").toString()).toBe("");
    record.scores.byteLength = 16;
    expect(failureOf(() => deref(record, "scores")).message).toMatch("its block ends after 12");
    heap.free(name);
    expect(failureOf(() => text.toString()).code).toBe("DANGLING");
  });
});

test("bytes that are not UTF-8 are read through an address and a length, undamaged", () => {
  const bare = attach(new WebAssembly.Memory({ initial: 1 }));
  bare.slice(u8, 8, 3).assign([0x61, 0xff, 0x62]);
  const text = bare.str(8, 3);
  expect([text.isUtf8(), text.toString({ lossy: true }), text.bytes.toArray()]).toEqual([
    false,
    "a\uFFFDb",
    [0x61, 0xff, 0x62],
  ]);
  expect(failureOf(() => bare.str(65535, 2)).code).toBe("OUT_OF_BOUNDS");
});
