// One field of all particles, to and from a Float64Array.

const STEP = 3;

export const WAYS = {
  "read by hand"({ heap, start, count, column }) {
    const numbers = new Float64Array(heap.memory.buffer, start, count * STEP);
    for (let index = 0; index < count; index++) column[index] = numbers[index * STEP + 1];
    return column[count - 1];
  },
  readField({ particles, count, column }) {
    return particles.readField("y", column)[count - 1];
  },
  "write by hand"({ heap, start, count, column }) {
    const numbers = new Float64Array(heap.memory.buffer, start, count * STEP);
    for (let index = 0; index < count; index++) numbers[index * STEP + 1] = column[index];
    return column[count - 1];
  },
  writeField({ particles, count, column }) {
    particles.writeField("y", column);
    return column[count - 1];
  },
};
