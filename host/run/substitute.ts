// Instantiates the checked module in place of the program's. Until the checker has started, none
// of the program has run, so whatever goes wrong the plain module can still be used.

import { CheckedModule } from "../check/index.js";
import type { CheckOptions } from "../check/model.js";
import { LinmemError, messageOf } from "../errors.js";

/** What came of trying. With an `error`, none of the module's code has run. */
export type Trial = { readonly instance: WebAssembly.Instance } | { readonly error: unknown };

/** The last asynchronous try. Each waits for it, so that modules that share a memory share a checker. */
let lastTry = Promise.resolve();

export class Substitute {
  readonly #module: CheckedModule;
  #starts = 0;

  /** Throws if the module cannot be rewritten. */
  constructor(
    bytes: Uint8Array,
    options: CheckOptions,
    /** Told why, when the plain module worked where the checked one did not. */
    readonly onFailure: (error: unknown) => void,
  ) {
    this.#module = new CheckedModule(bytes, {
      ...options,
      onStart: (checker) => {
        options.onStart?.(checker);
        this.#starts++;
      },
    });
  }

  /** Throws only what the module's start function does. */
  try(imports: WebAssembly.Imports | undefined): Trial {
    const starts = this.#starts;
    try {
      return this.#module.instantiateSync(imports);
    } catch (error) {
      if (this.#starts > starts) throw error;
      return { error };
    }
  }

  /** The same, for where the engine refuses to do that much synchronously. */
  async tryAsync(imports: WebAssembly.Imports | undefined): Promise<Trial> {
    const before = lastTry;
    let end!: () => void;
    lastTry = new Promise((resolve) => (end = resolve));
    await before;
    const starts = this.#starts;
    try {
      return await this.#module.instantiate(imports);
    } catch (error) {
      if (this.#starts > starts) throw error;
      return { error };
    } finally {
      end();
    }
  }
}

/** Why a module is not checked, given what was thrown in rewriting, compiling or linking it. */
export function reasonOf(error: unknown): string {
  if (error instanceof LinmemError) return error.message;
  const name = error instanceof Error ? `${error.name}: ` : "";
  return `linmem failed to add its checks (${name}${messageOf(error)})`;
}

/** A copy of what the module imports, so that a second try does not run the program's getters again. */
export function readImportsOnce(
  wanted: readonly WebAssembly.ModuleImportDescriptor[],
  imports: WebAssembly.Imports | undefined,
): WebAssembly.Imports | undefined {
  if (!imports) return imports;
  const copy = Object.create(null) as WebAssembly.Imports;
  for (const { module, name } of wanted) {
    const given = imports[module]!;
    // The engine stops here too, and words the error.
    if (Object(given) !== given) return Object.assign(copy, { [module]: given });
    (copy[module] ??= Object.create(null) as WebAssembly.ModuleImports)[name] = given[name]!;
  }
  return copy;
}
