import { fromBase64 } from "../../base64.js";
import { base64 } from "./embedded.js";
import { Instance, Module } from "./engine.js";

/** The exports of `assembly/shadow`. */
export interface Shadow {
  readonly probe: (address: number, mask: number) => number;
  readonly probeWord: (address: number) => number;
  readonly probeRange: (address: number, size: number) => number;
  readonly firstPoisoned: (address: number, size: number) => number;
  readonly guard: (base: number, total: number, address: number, size: number) => void;
  readonly poison: (address: number, size: number) => void;
  readonly unpoison: (address: number, size: number) => void;
}

let module: WebAssembly.Module | undefined;

export function createShadow(): Shadow {
  module ??= new Module(fromBase64(base64));
  return new Instance(module).exports as unknown as Shadow;
}
