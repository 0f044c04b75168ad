import { chars, pointer, type Layout } from "../../index.js";
import { hex } from "../../phrases.js";
import { say } from "../state/status.js";
import type { Subject } from "../state/subject.js";
import { partsAt, readPart, rootPart, type Part } from "./parts.js";

const MAX_STRING_SIZE = 4096;

export function follow(subject: Subject, part: Part): void {
  const { memory } = subject.shown;
  const address = Number(readPart(part, memory));
  if (address === 0) throw new Error(`the pointer at ${hex(part.address)} is null`);
  const type = targetOf(part.type, memory.subarray(address, address + MAX_STRING_SIZE));
  subject.jump(address, type?.size, type);
  say(`Followed ${hex(part.address)} to ${hex(address)}. Backspace goes back.`);
}

/** The pointer that the selection is in, or else the four bytes at the selection. */
export function followSelection(subject: Subject): void {
  const { address } = subject.selection.value;
  const focus = subject.focus.value;
  const part = focus && partsAt(rootPart(focus), address, subject.shown.memory).at(-1);
  follow(subject, part?.type.kind === "pointer" ? part : rootPart({ address, type: pointer() }));
}

function targetOf(type: Layout, bytes: Uint8Array): Layout | undefined {
  if (type.kind !== "pointer") return undefined;
  if (type.to === "function")
    throw new Error("a function pointer is a table index, not an address");
  if (type.to === "string") return chars(bytes.indexOf(0) + 1 || bytes.length);
  return type.target?.size ? type.target : undefined;
}
