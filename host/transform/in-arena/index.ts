// `@inArena`: what the transform does to a program that has it. Any other program is left alone.

import type { Program } from "assemblyscript";
import type Binaryen from "assemblyscript/binaryen";
import { onCompile } from "../code-generator.js";
import { reporting } from "../compiler.js";
import { includeLibrary } from "../library.js";
import { alias, nameRuntime } from "../runtime-names.js";
import { isTested } from "../versions.js";
import { surroundBodies } from "./bodies.js";
import { expectWrappersFirst, watchAborts, wrapExports } from "./exports.js";
import { accept, findMarked } from "./marked.js";
import { trimShadowStack } from "./roots.js";
import { ArenaRuntime, replaceRuntime } from "./runtime.js";
import { inlineAllocations, keepTemplatePartsLocal, scopeAround, watchGlobals } from "./scopes.js";
import { Sites } from "./sites.js";

export class InArena {
  /** The bodies of the decorated functions. */
  readonly #functions = new Set<object>();
  /** Set once the program is known to have the decorator. */
  #library: string | undefined;

  constructor(
    private readonly program: Program,
    private readonly baseDir: string,
  ) {
    // Before the overrides for structs are made, which change what is allocated and not how.
    onCompile(program, (compiler) => {
      if (this.#library === undefined) return undefined;
      this.#generate(new ArenaRuntime(compiler, this.#library));
      return isTested(program) ? trimShadowStack(compiler) : undefined;
    });
  }

  afterParse(): void {
    const { program } = this;
    for (const marked of findMarked(program)) {
      const declaration = reporting(program.parser, () => accept(marked, program));
      if (declaration) this.#functions.add(declaration.body!);
    }
    if (this.#functions.size === 0) return;
    this.#library = includeLibrary(program, this.baseDir, "in-arena/hooks");
    nameRuntime(program);
    if (program.options.debugInfo) alias(program, "LINMEM_ARENA_DEBUG", "1");
  }

  afterInitialize(): void {
    if (this.#library !== undefined) replaceRuntime(this.program, this.#library);
  }

  afterCompile(binaryen: typeof Binaryen, module: Binaryen.Module): void {
    if (this.#library !== undefined) wrapExports(binaryen, module, this.#library);
  }

  #generate(runtime: ArenaRuntime): void {
    const isDebug = this.program.options.debugInfo;
    const sites = isDebug ? new Sites(runtime, this.baseDir) : undefined;
    surroundBodies(runtime.compiler, (instance) => [
      ...(sites?.around(instance) ?? []),
      ...(this.#functions.has(instance.prototype.bodyNode!)
        ? [scopeAround(runtime, instance)]
        : []),
    ]);
    inlineAllocations(runtime);
    watchGlobals(runtime, isDebug);
    keepTemplatePartsLocal(runtime);
    watchAborts(runtime);
    expectWrappersFirst(runtime.compiler);
  }
}
