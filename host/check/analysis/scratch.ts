// Statics through which a library passes values to its host. The last value stays there, and if it
// is a pointer it would hide a leak: the library itself never looks at it again.

import type { Outline } from "../decode/outline.js";

export interface ScratchBuffer {
  /** The global that holds its address. */
  readonly global: number;
  readonly size: number;
}

const KNOWN_BUFFERS = [
  // web-tree-sitter's holds a node of five words, and a root node points into its tree.
  { name: /^GOT\.data\.internal\.TRANSFER_BUFFER$/, size: 20 },
];

export function findScratchBuffers(outline: Outline): ScratchBuffer[] {
  return KNOWN_BUFFERS.flatMap(({ name, size }) => {
    const global = outline.globalNamed(name);
    return global === undefined ? [] : { global, size };
  });
}
