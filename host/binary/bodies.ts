// Where each function's code is, and which function a linker's wrapper stands for.

import { readImports } from "./imports.js";
import { Reader } from "./reader.js";
import type { WasmFile } from "./sections.js";

const Opcode = { end: 0x0b, call: 0x10, localGet: 0x20 } as const;
/** wasm-ld may export functions through wrappers that run constructors and destructors. */
const WRAPPER_SUFFIX = /\.command_export$/;
const AROUND = ["__wasm_call_ctors", "__wasm_call_dtors"];

export interface Body {
  readonly start: number;
  readonly end: number;
}

/** By the function's index, as positions in the file. */
export function readBodies(file: WasmFile): Map<number, Body> {
  const imported = readImports(file).filter(({ kind }) => kind === "function").length;
  return new Map(
    file.items("code", (reader, index) => {
      const start = reader.skip(reader.uleb());
      return [imported + index, { start, end: reader.position }] as const;
    }),
  );
}

/** The function that each wrapper calls, by the wrapper's index. */
export function readWrappers(
  file: WasmFile,
  bodies: ReadonlyMap<number, Body>,
  names: ReadonlyMap<number, string>,
): Map<number, number> {
  const wrappers = new Map<number, number>();
  for (const [index, { start, end }] of bodies) {
    if (!WRAPPER_SUFFIX.test(names.get(index) ?? "")) continue;
    const calls = callsIn(new Reader(file.bytes, "the code section", start, end));
    const [wrapped, other] = calls.filter((callee) => !AROUND.includes(names.get(callee) ?? ""));
    if (wrapped !== undefined && other === undefined) wrappers.set(index, wrapped);
  }
  return wrappers;
}

export function withoutWrapperSuffix(name: string): string {
  return name.replace(WRAPPER_SUFFIX, "");
}

/** None if the body does more than pass on its parameters, as it may once it is optimised. */
function callsIn(body: Reader): number[] {
  const calls: number[] = [];
  const hasLocals = body.uleb() > 0;
  if (hasLocals) return [];
  for (let code = body.u8(); code !== Opcode.end; code = body.u8()) {
    if (code === Opcode.call) calls.push(body.uleb());
    else if (code === Opcode.localGet) body.uleb();
    else return [];
  }
  return calls;
}
