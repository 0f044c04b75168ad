// All use the memory and the malloc of one instance of sql.js's release build.

import { attach } from "linmem";
import { withArena, withEmscripten, withHeap, withTextEncoder } from "../strings/round-trips.js";
import { sqliteModule } from "../strings/sqlite-module.js";

const ALPHABETS = {
  ASCII: [..."the quick brown fox jumps"],
  "not ASCII": [..."naïve café 東京 🙂 дом"],
};
const PEERS = ["TextEncoder", "Emscripten"];

const { SQL, instance } = await sqliteModule();
const memory = Object.values(instance.exports).find((each) => each instanceof WebAssembly.Memory);
const heap = attach(memory, { malloc: SQL._malloc, free: SQL._free });
const world = { SQL, memory, heap, arena: heap.arena() };

/** @type {import("../measure.js").Comparison[]} */
export default Object.entries(ALPHABETS).flatMap(([kind, alphabet]) =>
  [8, 64, 4096].map((size) => ({
    title: `A C string's round trip: ${size} bytes, ${kind}`,
    unit: "string",
    makesGarbage: true,
    goals: [
      {
        subject: "heap",
        baseline: PEERS,
        faster: 1,
        chart: `C strings, ${size} B, ${kind}: against the best peer`,
      },
      ...(size === 8 && kind === "ASCII"
        ? [{ subject: "heap", baseline: PEERS[0], faster: 5 }]
        : []),
    ],
    prepare({ tiny }) {
      const length = tiny ? 10 : size < 4096 ? 20_000 : 400;
      const texts = Array.from({ length }, (_, index) => textOf(alphabet, index, size));
      return {
        operations: length,
        contenders: {
          heap: () => withHeap(world, texts),
          arena: () => withArena(world, texts),
          TextEncoder: () => withTextEncoder(world, texts),
          Emscripten: () => withEmscripten(world, texts),
        },
      };
    },
  })),
);

/** Exactly `size` bytes in UTF-8. */
function textOf(alphabet, start, size) {
  const characters = [];
  const lengths = alphabet.map((character) => new TextEncoder().encode(character).length);
  for (let index = start, left = size; left > 0; index++) {
    const character = alphabet[index % alphabet.length];
    const length = lengths[index % alphabet.length];
    if (length > left) continue;
    characters.push(character);
    left -= length;
  }
  return characters.join("");
}
