import * as linmem from "linmem";
import { ownCopyOf } from "../own-copy.js";

const { addressOf, createSandbox, f64, struct } = linmem;
const OTHER_SCALARS = ["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64", "f32", "f64"];
const OTHER_COUNT = 2000;
const OTHER_ROUNDS = 20;

/** Particles in a module's memory, which has grown since they were allocated. */
export function particlesIn(heap, count, scalar = "f64") {
  const Particle = struct("Particle", { x: f64, y: f64, mass: linmem[scalar] });
  const particles = heap.allocSlice(Particle, count);
  for (let index = 0; index < count; index++)
    Object.assign(particles.get(index), { x: index, y: index & 7 });
  const held = particles.get(0);
  heap.memory.grow(1);
  held.x = held.y;
  const data = new DataView(heap.memory.buffer);
  const start = addressOf(particles);
  return { heap, Particle, particles, data, start, count };
}

/**
 * Code that all types share is fast while it has seen one, and a real program shows it many. So
 * each of these loops first runs on ten other types, in copies of its own.
 * @param {string} file A module that exports `WAYS`.
 * @param {(particles: object) => object} [extend] Adds what its loops need besides.
 */
export async function waysAmongOtherTypes(file, { count, tiny }, extend = (scene) => scene) {
  const { heap } = await createSandbox();
  for (const scalar of OTHER_SCALARS) {
    const scene = extend(particlesIn(heap, tiny ? 10 : OTHER_COUNT, scalar));
    const ways = Object.values((await ownCopyOf(file)).WAYS);
    for (let round = 0; round < OTHER_ROUNDS; round++) for (const way of ways) way(scene);
  }
  const scene = extend(particlesIn(heap, count));
  const ways = Object.entries((await ownCopyOf(file)).WAYS);
  return Object.fromEntries(ways.map(([name, way]) => [name, () => way(scene)]));
}
