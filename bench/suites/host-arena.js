import { MemPool } from "@thi.ng/malloc";
import { Point2D, addressOf, createSandbox, f32, f64, i16, i32, struct, u32, u8 } from "linmem";

/** @type {import("../measure.js").Comparison[]} */
export default [
  {
    title: "Allocating and filling 10,000 points from JavaScript, with 13 struct types in use",
    unit: "point",
    goals: [{ subject: "heap.arena()", baseline: "@thi.ng/malloc", faster: 3 }],
    plan: { warmUps: 100, rounds: 301 },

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
      return {
        operations: count,
        contenders: {
          "heap.arena()"() {
            arena.reset();
            fillArena(arena, addresses);
            return sample(inArena, addresses);
          },
          "@thi.ng/malloc"() {
            pool.freeAll();
            fillPool(pool, inPool, addresses);
            return sample(inPool, addresses);
          },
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

function fillArena(arena, addresses) {
  for (let index = 0; index < addresses.length; index++) {
    const point = arena.alloc(Point2D);
    point.x = index;
    point.y = index * 0.5;
    addresses[index] = addressOf(point);
  }
}

/** `malloc` and not `calloc`, as its manual advises for memory that is filled at once. */
function fillPool(pool, doubles, addresses) {
  for (let index = 0; index < addresses.length; index++) {
    const address = pool.malloc(Point2D.size);
    doubles[address >>> 3] = index;
    doubles[(address >>> 3) + 1] = index * 0.5;
    addresses[index] = address;
  }
}

function sample(doubles, addresses) {
  let sum = 0;
  for (let index = 0; index < addresses.length; index += 97)
    sum += doubles[addresses[index] >>> 3] * doubles[(addresses[index] >>> 3) + 1];
  return sum;
}
