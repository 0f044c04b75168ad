// An instance of a module that runs nothing but its probes. Its start function is taken out and
// its imports are stubs, so verifying has no effects and needs none of the module's environment.

import { PROBE_EXPORTS } from "../binary/probe-section.js";
import type { WasmFile } from "../binary/sections.js";
import { standIns } from "../binary/stand-ins.js";
import { ModuleError, messageOf } from "../errors.js";

type Probe = (type: number, leaf: number, base: number, slot: number) => void;

export interface ProbedModule {
  readonly memory: WebAssembly.Memory;
  /** Sets a leaf of the struct at `base` from the value at `slot`. */
  readonly put: Probe;
  readonly get: Probe;
  /** What `new` allocates for the type. */
  readonly size: (type: number) => number;
}

export async function instantiateProbes(file: WasmFile): Promise<ProbedModule> {
  let stubs: WebAssembly.Imports;
  let exports: WebAssembly.Exports;
  try {
    stubs = standIns(file, (module, name) => () => {
      throw new Error(`it called ${module}.${name}`);
    });
    ({ exports } = (await WebAssembly.instantiate(withoutStart(file), stubs)).instance);
  } catch (error) {
    throw new ModuleError("MALFORMED", `the module cannot be loaded: ${messageOf(error)}`);
  }
  const values = [exports, ...Object.values(stubs)].flatMap((each) => Object.values(each));
  const memory = values.find((value) => value instanceof WebAssembly.Memory);
  if (!memory)
    throw new ModuleError("NO_MEMORY", "the module neither exports nor imports its memory");

  const probe = (name: string): ((...args: number[]) => number) => {
    const run = exports[name];
    if (typeof run !== "function")
      throw new ModuleError("NO_PROBES", `the module lists probes, but does not export ${name}`);
    return (...args) => {
      try {
        return (run as (...args: number[]) => number)(...args);
      } catch (error) {
        throw new ModuleError("ABORTED", `${name} failed: ${messageOf(error)}`);
      }
    };
  };
  return {
    memory,
    put: probe(PROBE_EXPORTS.put),
    get: probe(PROBE_EXPORTS.get),
    size: probe(PROBE_EXPORTS.size),
  };
}

function withoutStart(file: WasmFile): Uint8Array<ArrayBuffer> {
  const { start, end } = file.section("start") ?? { start: 0, end: 0 };
  return Uint8Array.from(file.bytes)
    .copyWithin(start, end)
    .subarray(0, file.bytes.length - (end - start));
}
