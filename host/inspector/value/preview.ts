import { printable } from "../../phrases.js";
import { valueOfBlock } from "../../snapshot/analysis/block-type.js";
import type { SnapshotBlock } from "../../snapshot/index.js";
import { formatValue } from "./notation.js";
import { childrenOf, readPart, rootPart } from "./parts.js";

const MAX_TEXT = 40;
const MAX_FIELDS = 2;

/** A block's text, or its first numbers, by which to tell it from its neighbours. */
export function previewOf(block: SnapshotBlock, memory: Uint8Array): string {
  const value = valueOfBlock(block);
  if (value?.type.kind === "chars") {
    const bytes = memory.subarray(
      value.address,
      value.address + Math.min(value.type.size, MAX_TEXT),
    );
    return printable(`"${new TextDecoder().decode(bytes).split("\0")[0]}"`);
  }
  const fields = value?.type.kind === "struct" && childrenOf(rootPart(value), memory);
  if (!fields) return "";
  return Array.from({ length: fields.count }, (_, index) => fields.at(index))
    .filter(({ type }) => type.kind === "scalar" || type.kind === "enum")
    .slice(0, MAX_FIELDS)
    .map((part) => printable(`${part.name}: ${formatValue(part.type, readPart(part, memory))}`))
    .join(", ");
}
