// linmem/transform: gives `@reprC` classes the layout of C structs, and `@inArena` its effect.

import type { Program } from "assemblyscript";
import type Binaryen from "assemblyscript/binaryen";
import { Compilation } from "./compilation.js";
import { InArena } from "./in-arena/index.js";
import { LibraryTransform } from "./library-transform.js";

/** The first of this transform's instances in a build does the work, for all of them. */
const builds = new WeakMap<Program, { worker: ReprC; withProbes: boolean }>();

/** Whether this transform is among those of a build. */
export function laysOutStructs(program: Program): boolean {
  return builds.has(program);
}

export default class ReprC extends LibraryTransform {
  readonly #compilation: Compilation | undefined;
  readonly #inArena: InArena | undefined;

  constructor(withProbes = false) {
    super();
    const build = builds.get(this.program) ?? { worker: this, withProbes };
    build.withProbes ||= withProbes;
    builds.set(this.program, build);
    if (build.worker !== this) return;
    this.#compilation = new Compilation(this.program, this.baseDir);
    this.#inArena = new InArena(this.program, this.baseDir);
  }

  afterParse(): void {
    this.#compilation?.rewrite(builds.get(this.program)!.withProbes);
    this.#inArena?.afterParse();
  }

  afterInitialize(): void {
    this.#compilation?.layOut();
    this.#inArena?.afterInitialize();
  }

  protected finish(module: Binaryen.Module): void {
    this.#inArena?.afterCompile(this.binaryen, module);
    for (const [name, contents] of this.#compilation?.sections() ?? [])
      module.addCustomSection(name, contents);
  }
}
