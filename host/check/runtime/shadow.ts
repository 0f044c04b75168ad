import { fromBase64 } from "../../base64.js";
import { BITS } from "../frames/memory-map.js";
import { base64 } from "./embedded.js";
import { Instance, Module, validate } from "./engine.js";

/** The exports of `assembly/shadow`. */
export interface Shadow {
  readonly memory: WebAssembly.Memory;
  readonly window: (address: number) => bigint;
  readonly probeWord: (address: number) => number;
  readonly probeRange: (address: number, size: number) => number;
  readonly firstPoisoned: (address: number, size: number) => number;
  readonly guard: (base: number, total: number, address: number, size: number) => void;
  readonly poison: (address: number, size: number) => void;
  readonly unpoison: (address: number, size: number) => void;
  readonly setStack: (low: number, top: number, zonedFrames: number) => void;
  readonly setStatics: (address: number, count: number) => void;
  readonly frameCount: () => number;
  readonly sync: (pointer: number) => number;
  readonly enter: (pointer: number, layout: number) => number;
  readonly move: (to: number) => number;
  readonly carve: (to: number, size: number) => bigint;
  readonly boundsOf: (pointer: number) => bigint;
}

const PAGE_SIZE = 0x1_0000;
const MOST_PAGES = 0x1_0000;
const BYTES_PER_SHADOW_BYTE = 8;
/** A module with nothing but two empty memories. */
const TWO_MEMORIES = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 5, 5, 2, 0, 0, 0, 0];

let module: WebAssembly.Module | undefined;

export function hasMultiMemory(): boolean {
  return validate(Uint8Array.from(TWO_MEMORIES));
}

/**
 * @param whole The most pages that the checked memory can have, if the shadow must cover them all
 * from the start. Pages that are never touched take only address space.
 */
export function createShadow(whole?: { readonly maximum?: number }): Shadow {
  module ??= new Module(fromBase64(base64));
  const covered = whole ? (whole.maximum ?? MOST_PAGES) : 0;
  const memory = new WebAssembly.Memory({
    initial: BITS / PAGE_SIZE + Math.ceil(covered / BYTES_PER_SHADOW_BYTE) + 1,
  });
  return new Instance(module, { env: { memory } }).exports as unknown as Shadow;
}
