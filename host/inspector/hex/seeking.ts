// Going to an address, and searching.

import { hex } from "../../phrases.js";
import { say } from "../state/status.js";
import type { Subject } from "../state/subject.js";
import { parseHexBytes } from "../text.js";

/** Takes hex with `0x`, decimal, or the name of a static variable. */
export function goTo(subject: Subject, given: string): void {
  const text = given.trim();
  if (/^(?:0x[\da-f]+|\d+)$/i.test(text)) return subject.jump(Number(text));
  const blocks = subject.blocks.value;
  const kind = blocks.catalogue.kinds.findIndex(({ name }) => name === text);
  const index = blocks.columns.kind.indexOf(kind);
  if (index < 0) throw new Error(`"${text}" is not an address, such as 0x1f40, or a variable`);
  subject.jump(blocks.at(index)!.address, blocks.at(index)!.size);
}

/** Selects the next match after the selection, going round the end of the memory. */
export function findNext(subject: Subject, text: string, as: "text" | "bytes"): void {
  if (text === "") throw new Error("type what to search for");
  const pattern = as === "text" ? new TextEncoder().encode(text) : parseHexBytes(text);
  const { memory } = subject.shown;
  const after = search(memory, pattern, subject.selection.value.address + 1);
  const found = after >= 0 ? after : search(memory, pattern, 0);
  if (found < 0) throw new Error(`"${text}" is not in this memory`);
  subject.jump(found, pattern.length);
  say(`Found at ${hex(found)}${after < 0 ? ", from the start of the memory" : ""}.`);
}

/** Most of a memory is zeros, so it looks first for a byte of the pattern that is not one. */
function search(memory: Uint8Array, pattern: Uint8Array, from: number): number {
  const anchor = Math.max(0, pattern.findIndex(Boolean));
  for (let at = from + anchor; (at = memory.indexOf(pattern[anchor]!, at)) >= 0; at++) {
    let matched = 0;
    while (matched < pattern.length && memory[at - anchor + matched] === pattern[matched])
      matched++;
    if (matched === pattern.length) return at - anchor;
  }
  return -1;
}
