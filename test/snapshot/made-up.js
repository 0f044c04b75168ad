// Snapshots that are put together by hand, so that a test says exactly what points to what.

import { assemble } from "../../dist/snapshot/assemble.js";

const START = 0x1_0000;

/**
 * Each block is `{ size, words, ...kind }`. A word is a number, or `to(position, offset)`. A block
 * with a `name` is a static variable. `at(position)` is a block's address.
 */
export function madeUp(blocks, { types = [], ...more } = {}) {
  let end = START;
  const placed = blocks.map(
    ({ words = [], layout, size = layout?.size ?? 4 * words.length, ...kind }) => {
      const address = end;
      end += Math.ceil(size / 16) * 16 + 16;
      const allocator = kind.name ? "static" : "malloc";
      return { address, size, allocator, layout, type: layout?.name, ...kind };
    },
  );
  const at = (position) => placed[position].address;
  const memory = new Uint8Array(end);
  const view = new DataView(memory.buffer);
  blocks.forEach(({ words = [] }, position) =>
    words.forEach((word, nth) =>
      view.setUint32(at(position) + 4 * nth, word.call ? word(at) : word, true),
    ),
  );
  const basics = { name: "made up", source: "checker", memory, findings: [], ...more };
  return { snapshot: assemble(basics, [{ blocks: placed, types }]), at };
}

export const to =
  (position, offset = 0) =>
  (at) =>
    at(position) + offset;
