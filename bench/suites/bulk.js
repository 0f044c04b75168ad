import { addressOf, array, bind, createSandbox, pointer, struct, u32, u8 } from "linmem";
import { waysAmongOtherTypes } from "../loops/particles.js";

const GOAL = 1.3;

/** Each way in or out, with the same work by hand. Each gives the last byte that it copied. */
function copies({ heap, exports }, size) {
  const bytes = Uint8Array.from({ length: size }, (_, index) => (index % 255) + 1);
  const out = new Uint8Array(size);
  const Image = struct("Image", { width: u32, pixels: array(u8, size) });
  const [source, target] = [heap.allocSlice(u8, bytes), heap.allocSlice(u8, size)];
  const [from, to, image] = [source, target, heap.alloc(Image)].map(addressOf);
  const memory = () => new Uint8Array(heap.memory.buffer);
  const lastAt = (address) => memory()[address + size - 1];
  const pass = bind(heap, lastAt, [pointer(u8)], u32);
  const allocateByHand = () => {
    const address = exports.malloc(size);
    memory().set(bytes, address);
    const last = lastAt(address);
    exports.free(address);
    return last;
  };
  return {
    "heap.allocSlice(u8, bytes)": [
      () => {
        const slice = heap.allocSlice(u8, bytes);
        const { last } = slice;
        heap.free(slice);
        return last;
      },
      allocateByHand,
    ],
    "an argument for pointer(u8)": [() => pass(bytes), allocateByHand],
    "slice.assign(bytes)": [
      () => (target.assign(bytes), lastAt(to)),
      () => (memory().set(bytes, to), lastAt(to)),
    ],
    "slice.assign(slice)": [
      () => (target.assign(source), lastAt(to)),
      () => (memory().copyWithin(to, from, from + size), lastAt(to)),
    ],
    "heap.write of an array field": [
      () => (heap.write(Image, image, { width: 1, pixels: bytes }), lastAt(image + 4)),
      () => (memory().set(bytes, image + 4), lastAt(image + 4)),
    ],
    "slice.toTypedArray(into)": [
      () => source.toTypedArray(out).at(-1),
      () => (out.set(memory().subarray(from, from + size)), out.at(-1)),
    ],
  };
}

const NAMES = [
  "heap.allocSlice(u8, bytes)",
  "an argument for pointer(u8)",
  "slice.assign(bytes)",
  "slice.assign(slice)",
  "heap.write of an array field",
  "slice.toTypedArray(into)",
];

let ways;

/** @type {import("../measure.js").Comparison[]} */
export default [
  ...NAMES.map((name) => ({
    title: `4 MiB by ${name}`,
    unit: "copy",
    plan: { warmUps: 20, rounds: 101 },
    goals: [{ subject: "linmem", baseline: "by hand", within: GOAL }],
    async prepare({ tiny }) {
      ways ??= copies(await createSandbox(), tiny ? 1000 : 4 << 20);
      const [linmem, byHand] = ways[name];
      return { contenders: { linmem, "by hand": byHand } };
    },
  })),
  {
    title: "One f64 field of 100,000 structs, to and from a typed array",
    unit: "struct",
    plan: { warmUps: 20, rounds: 101 },
    goals: [
      { subject: "readField", baseline: "read by hand", within: 1.2 },
      { subject: "writeField", baseline: "write by hand", within: 1.2 },
    ],
    async prepare({ tiny }) {
      const count = tiny ? 100 : 100_000;
      const withColumn = (scene) => ({ ...scene, column: scene.particles.readField("y") });
      const contenders = await waysAmongOtherTypes("loops/columns.js", { count, tiny }, withColumn);
      return { operations: count, contenders };
    },
  },
];
