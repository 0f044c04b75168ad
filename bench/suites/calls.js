import { Point2D, bind, createSandbox, f64 } from "linmem";
import { particlesIn } from "../loops/particles.js";

const OTHER_TYPES = ["u8", "i8", "u16", "i16", "u32", "i32", "f32", "f64"];

/**
 * The dot product of two points, which is so quick that the call is all that is timed.
 *
 *   (import "" "" (memory 0))
 *   (func (export "dot") (param i32 i32) (result f64) …)
 */
// prettier-ignore
const DOT_MODULE = Uint8Array.from([
  0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0,
  1, 7, 1, 0x60, 2, 0x7f, 0x7f, 1, 0x7c,
  2, 6, 1, 0, 0, 2, 0, 0,
  3, 2, 1, 0,
  7, 7, 1, 3, 0x64, 0x6f, 0x74, 0, 0,
  10, 27, 1, 25, 0,
  0x20, 0, 0x2b, 3, 0, 0x20, 1, 0x2b, 3, 0, 0xa2,
  0x20, 0, 0x2b, 3, 8, 0x20, 1, 0x2b, 3, 8, 0xa2,
  0xa0, 0x0b,
]);

function withBind({ boundDot }, count) {
  let sum = 0;
  for (let index = 0; index < count; index++)
    sum += boundDot({ x: index, y: 1 }, { x: index + 3, y: 5 });
  return sum;
}

function byHand({ memory, dot, from, to }, count) {
  const data = new DataView(memory.buffer);
  let sum = 0;
  for (let index = 0; index < count; index++) {
    data.setFloat64(from, index, true);
    data.setFloat64(from + 8, 1, true);
    data.setFloat64(to, index + 3, true);
    data.setFloat64(to + 8, 5, true);
    sum += dot(from, to);
  }
  return sum;
}

/** Code that all bound functions share is fast while it has seen one. */
function callWithOtherTypes(heap, dot) {
  for (const scalar of OTHER_TYPES) {
    const { Particle } = particlesIn(heap, 1, scalar);
    const bound = bind(heap, dot, [Particle, Particle], f64);
    for (let x = 0; x < 2000; x++) bound({ x, y: 0.5, mass: 1 }, { x: 0.5, y: x, mass: 2 });
  }
}

/** @type {import("../measure.js").Comparison[]} */
export default [
  {
    title: "A call with two points by value, against stores into blocks that are reused",
    unit: "call",
    plan: { warmUps: 20, rounds: 61 },
    goals: [{ subject: "bind", baseline: "by hand", within: 4 }],
    async prepare({ tiny }) {
      const count = tiny ? 100 : 100_000;
      const { heap, exports } = await createSandbox();
      const { memory } = exports;
      const { instance } = await WebAssembly.instantiate(DOT_MODULE, { "": { "": memory } });
      const { dot } = instance.exports;
      callWithOtherTypes(heap, dot);
      const scene = {
        memory,
        dot,
        boundDot: bind(heap, dot, [Point2D, Point2D], f64),
        from: exports.malloc(Point2D.size),
        to: exports.malloc(Point2D.size),
      };
      const contenders = {
        bind: () => withBind(scene, count),
        "by hand": () => byHand(scene, count),
      };
      return { operations: count, contenders };
    },
  },
];
