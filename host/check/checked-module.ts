import { WasmFile } from "../binary/sections.js";
import { Symbols } from "../binary/symbols.js";
import { unsharedBytes } from "../binary/unshared-bytes.js";
import { ModuleError, messageOf } from "../errors.js";
import type { Bytes } from "../memory/values/bytes.js";
import type { WasmImports } from "../webassembly.js";
import { checkMemories } from "./analysis/memories.js";
import { planFor } from "./analysis/plan.js";
import { checkTypes } from "./decode/outline.js";
import type { CheckOptions, CheckedInstance } from "./model.js";
import { checkOptions } from "./options.js";
import { rewrite } from "./rewrite/module.js";
import {
  Instance,
  Module,
  compile,
  instantiate,
  validate,
  withBranchHints,
} from "./runtime/engine.js";
import { Link } from "./runtime/link.js";
import { hasMultiMemory } from "./runtime/shadow.js";
import type { Code } from "./runtime/tracer.js";

let rewritten = 0;

/**
 * A module with the checks written into it. Each instance that has a memory of its own gets a
 * checker of its own.
 */
export class CheckedModule {
  readonly #options: CheckOptions;
  readonly #code: Code;
  readonly #bytes: Uint8Array<ArrayBuffer>;
  #compiled: WebAssembly.Module | undefined;

  constructor(bytes: Bytes, options: CheckOptions = {}) {
    checkOptions(options);
    const file = readModule(bytes, options.compileOptions);
    const symbols = new Symbols(file, options.sourceMap);
    const plan = planFor(file, symbols, options, hasMultiMemory());
    const { bytes: output, ...maps } = rewrite(plan);
    this.#options = options;
    this.#code = { name: options.name ?? "module", id: ++rewritten, plan, symbols, ...maps };
    this.#bytes = output;
  }

  async instantiate(imports?: WasmImports): Promise<CheckedInstance> {
    this.#compiled ??= await withBranchHints(() =>
      compile(this.#bytes, this.#options.compileOptions),
    );
    const link = new Link(this.#code, this.#options, imports as WebAssembly.Imports);
    return link.finish(await instantiate(this.#compiled, link.imports));
  }

  instantiateSync(imports?: WasmImports): CheckedInstance {
    this.#compiled ??= withBranchHints(() => new Module(this.#bytes, this.#options.compileOptions));
    const link = new Link(this.#code, this.#options, imports as WebAssembly.Imports);
    return link.finish(new Instance(this.#compiled, link.imports));
  }
}

/**
 * Instantiates a module under the memory checker.
 * @example
 * const { instance, checker } = await check(bytes, imports);
 * instance.exports.run();
 * checker.report().findings; // []
 */
export async function check(
  bytes: Bytes,
  imports?: WasmImports,
  options?: CheckOptions,
): Promise<CheckedInstance> {
  return new CheckedModule(bytes, options).instantiate(imports);
}

/** From a copy, since names and lines are read from it long after the caller has moved on. */
function readModule(source: Bytes, compileOptions: object | undefined): WasmFile {
  const bytes = unsharedBytes(source).slice();
  const file = new WasmFile(bytes);
  // An engine that has no garbage-collected types would only call the module invalid.
  checkTypes(file);
  checkMemories(file);
  if (validate(bytes, compileOptions)) return file;
  try {
    new Module(bytes, compileOptions);
  } catch (error) {
    throw new ModuleError("MALFORMED", `the engine refuses the module: ${messageOf(error)}`);
  }
  return file;
}
