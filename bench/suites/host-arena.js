// Like is held against like: bare addresses against bare addresses, and zeroed, typed views against
// zeroed typed arrays.

import { MemPool } from "@thi.ng/malloc";
import { addressOf, createSandbox, f32, f64, i16, i32, struct, u32, u8 } from "linmem";

const Point2D = struct("Point2D", { x: f64, y: f64 });

/** @type {import("../measure.js").Comparison[]} */
export default [
  {
    title: "Allocating and filling 10,000 points from JavaScript, with 13 struct types in use",
    unit: "point",
    goals: [
      {
        subject: "arena.allocUnchecked",
        baseline: "MemPool.malloc",
        faster: 3,
        chart: "Host arena, addresses: against @thi.ng/malloc",
      },
      {
        subject: "arena.alloc",
        baseline: "MemPool.callocAs",
        faster: 3,
        chart: "Host arena, views: against @thi.ng/malloc",
      },
      { subject: "arena.alloc", baseline: "MemPool.malloc" },
    ],
    plan: { warmUps: 50, rounds: 101 },

    async prepare({ tiny }) {
      const count = tiny ? 100 : 10_000;
      const { heap } = await createSandbox();
      const arena = heap.arena({ capacity: count * 32 });
      useOtherTypes(arena, count);
      const pool = new MemPool({ size: count * 32 + 1024 });
      const addresses = new Uint32Array(count);
      const [inArena, inPool] = [heap.memory.buffer, pool.buf].map(
        (each) => new Float64Array(each),
      );
      const frameOf = (allocator, doubles, reset, fill) => () => {
        allocator[reset]();
        fill(allocator, doubles, addresses);
        return sample(doubles, addresses);
      };
      return {
        operations: count,
        contenders: {
          "arena.allocUnchecked": frameOf(arena, inArena, "reset", arenaAddresses),
          "MemPool.malloc": frameOf(pool, inPool, "freeAll", poolAddresses),
          floor: frameOf(pool, inPool, "freeAll", noAllocator),
          "arena.alloc": frameOf(arena, inArena, "reset", arenaViews),
          "MemPool.callocAs": frameOf(pool, inPool, "freeAll", poolViews),
        },
      };
    },
  },
];

function useOtherTypes(arena, count) {
  for (const scalar of [u8, i16, i32, u32, f32, f64]) {
    for (const extra of [{}, { origin: Point2D }]) {
      const type = struct("Other", { ...extra, width: scalar, height: scalar });
      for (let index = 0; index < count; index++) addressOf(arena.alloc(type));
      arena.reset();
    }
  }
}

function arenaAddresses(arena, doubles, addresses) {
  for (let index = 0; index < addresses.length; index++) {
    const address = (addresses[index] = arena.allocUnchecked(16));
    doubles[address >>> 3] = index;
    doubles[(address >>> 3) + 1] = index * 0.5;
  }
}

function poolAddresses(pool, doubles, addresses) {
  for (let index = 0; index < addresses.length; index++) {
    const address = (addresses[index] = pool.malloc(16));
    doubles[address >>> 3] = index;
    doubles[(address >>> 3) + 1] = index * 0.5;
  }
}

/** What the loop costs by itself. */
function noAllocator(_, doubles, addresses) {
  for (let index = 0; index < addresses.length; index++) {
    const address = (addresses[index] = 512 + index * 16);
    doubles[address >>> 3] = index;
    doubles[(address >>> 3) + 1] = index * 0.5;
  }
}

function arenaViews(arena, _, addresses) {
  for (let index = 0; index < addresses.length; index++) {
    const point = arena.alloc(Point2D);
    point.x = index;
    point.y = index * 0.5;
    addresses[index] = addressOf(point);
  }
}

function poolViews(pool, _, addresses) {
  for (let index = 0; index < addresses.length; index++) {
    const point = pool.callocAs("f64", 2);
    point[0] = index;
    point[1] = index * 0.5;
    addresses[index] = point.byteOffset;
  }
}

function sample(doubles, addresses) {
  let sum = 0;
  for (let index = 0; index < addresses.length; index += 97)
    sum += doubles[addresses[index] >>> 3] * doubles[(addresses[index] >>> 3) + 1];
  return sum;
}
