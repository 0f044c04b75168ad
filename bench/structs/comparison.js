import { KEPT, LIBRARIES, PARTICLE_SIZE } from "./libraries.js";

const OTHER_TYPES = ["kind", "team", "layer", "owner"];
const PAGE_SIZE = 65_536;

/** @returns {import("../measure.js").Comparison[]} */
export function structComparisons({ names, goals }) {
  return ["Decoding", "Encoding"].map((work) => ({
    title: `${work} 20,000 structs of 14 numbers, with 15 struct types in use`,
    unit: "struct",
    goals: goals.map((goal) => ({ ...goal, chart: goal.chart && `${work} ${goal.chart}` })),
    makesGarbage: true,
    plan: { warmUps: 5, rounds: 15 },
    prepare({ tiny }) {
      const count = tiny ? 20 : 20_000;
      const contenders = Object.fromEntries(names.map((name) => [name, laneOf(name, count)[work]]));
      return { operations: count, contenders };
    },
  }));
}

function laneOf(name, count) {
  for (const extra of OTHER_TYPES) exercise(LIBRARIES[name], extra, count / 10);
  const { decode, encode, particles, decoded, words } = exercise(LIBRARIES[name], "flags", count);
  let round = 0;
  /** A different particle each round, whose every byte the checksum covers. */
  const nextIndex = () => (++round * 7) % count;
  return {
    Decoding() {
      decode(count, decoded);
      return JSON.stringify(decoded[nextIndex() % KEPT]);
    },
    Encoding() {
      const index = nextIndex();
      particles[index].age = round;
      encode(particles);
      return words.subarray((index * PARTICLE_SIZE) / 4, ((index + 1) * PARTICLE_SIZE) / 4).join();
    },
  };
}

function exercise(library, extra, count) {
  const memory = new WebAssembly.Memory({
    initial: Math.ceil((count * PARTICLE_SIZE) / PAGE_SIZE),
  });
  const { decode, encode } = library(memory, extra);
  const particles = Array.from({ length: count }, (_, id) => ({
    id,
    position: { x: id + 0.5, y: id / 4, z: -0.5 - id },
    velocity: { x: 0.25, y: (id % 7) + 0.5, z: 1.5 },
    color: { r: id & 255, g: 128, b: 7, a: 255 },
    mass: 2.5,
    age: id % 1000,
    [extra]: id & 3,
  }));
  const decoded = particles.slice(0, KEPT);
  encode(particles);
  decode(count, decoded);
  return { decode, encode, particles, decoded, words: new Uint32Array(memory.buffer) };
}
