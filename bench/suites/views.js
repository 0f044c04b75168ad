import { Point2D, Rect, attach, f32, f64, i16, i32, struct, u32, u8 } from "linmem";

const PAGE_SIZE = 65_536;
const START = 64;

/** @type {import("../measure.js").Comparison[]} */
export default [
  {
    title: "Writing and reading every field of 100,000 Rects, with 14 struct types in use",
    unit: "Rect",
    goals: [{ subject: "views", baseline: "DataView", within: 1.5 }],

    async prepare({ tiny }) {
      const count = tiny ? 100 : 100_000;
      // Each contender has its own memory, so neither can pass on what the other wrote.
      const newMemory = () =>
        new WebAssembly.Memory({ initial: Math.ceil((START + count * Rect.size) / PAGE_SIZE) });
      const heap = attach(newMemory());
      useOtherTypes(heap, count);
      const rects = heap.slice(Rect, START, count);
      const data = new DataView(newMemory().buffer);
      return {
        operations: count,
        contenders: {
          views: () => (writeViews(rects, count), readViews(rects, count)),
          DataView: () => (writeData(data, count), readData(data, count)),
        },
      };
    },
  },
];

/** Code that views share is fast while it has seen one type. A real program shows it many. */
function useOtherTypes(heap, count) {
  const types = [u8, i16, i32, u32, f32, f64].flatMap((scalar, index) => [
    struct(`Flat${index}`, { width: scalar, height: scalar }),
    struct(`Nested${index}`, { width: scalar, origin: Point2D, height: scalar }),
  ]);
  for (const type of types) {
    const items = heap.slice(type, START, count);
    for (let index = 0; index < count; index++) {
      const item = items.get(index);
      item.width = index % 100;
      item.height = item.width;
      if (item.origin) item.origin.x = item.height;
    }
  }
}

function writeViews(rects, count) {
  for (let index = 0; index < count; index++) {
    const rect = rects.get(index);
    rect.origin.x = index;
    rect.origin.y = index * 0.5;
    rect.width = index & 15;
    rect.height = index & 7;
  }
}

function readViews(rects, count) {
  let sum = 0;
  for (let index = 0; index < count; index++) {
    const rect = rects.get(index);
    sum += rect.origin.x - rect.origin.y + rect.width * rect.height;
  }
  return sum;
}

function writeData(data, count) {
  for (let index = 0; index < count; index++) {
    const at = START + index * 32;
    data.setFloat64(at, index, true);
    data.setFloat64(at + 8, index * 0.5, true);
    data.setFloat64(at + 16, index & 15, true);
    data.setFloat64(at + 24, index & 7, true);
  }
}

function readData(data, count) {
  let sum = 0;
  for (let index = 0; index < count; index++) {
    const at = START + index * 32;
    sum +=
      data.getFloat64(at, true) -
      data.getFloat64(at + 8, true) +
      data.getFloat64(at + 16, true) * data.getFloat64(at + 24, true);
  }
  return sum;
}
