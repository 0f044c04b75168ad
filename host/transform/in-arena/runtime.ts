// The arena's runtime, in assembly/in-arena, as the generated code reaches it.

import {
  TypeRef,
  type ExpressionRef,
  type Function as FunctionInstance,
  type Global,
  type Program,
} from "assemblyscript";
import { assumeAtEnd } from "../assumptions.js";
import type { CodeGenerator } from "../code-generator.js";

const REPLACED = {
  __new: "hooks/newObject",
  __link: "hooks/link",
  __visit: "hooks/visit",
  __pin: "hooks/pin",
  __unpin: "hooks/unpin",
  __collect: "hooks/collect",
  __free: "hooks/free",
  __realloc: "hooks/realloc",
};

/** Once names are bound, and so after the tracker has put its own functions in place. */
export function replaceRuntime(program: Program, library: string): void {
  const { elementsByName } = program;
  const rename = (name: string, internalName: string): void =>
    void elementsByName.set(name, elementsByName.get(internalName)!);
  rename("__heap_free", "__free");
  rename("__heap_realloc", "__realloc");
  rename("__renew", `${library}alloc/renew/renew`);
  for (const [name, hook] of Object.entries(REPLACED)) rename(name, `${library}in-arena/${hook}`);

  // asc keeps each of these from the first time that it looks it up.
  const inUse = (): FunctionInstance[] => [
    program.newInstance,
    program.renewInstance,
    program.linkInstance,
    program.visitInstance,
    program.freeInstance,
  ];
  assumeAtEnd(
    program,
    () => inUse().every(({ internalName }) => internalName.startsWith(library)),
    "it chose its runtime's functions before @inArena could replace them",
  );
}

export class ArenaRuntime {
  constructor(
    readonly compiler: CodeGenerator,
    readonly library: string,
  ) {}

  /** `path` is a file of assembly/in-arena and a function in it, as in `scope/enter`. */
  functionAt(path: string): FunctionInstance {
    return this.compiler.program.requireFunction(`${this.library}in-arena/${path}`);
  }

  /** Returns the function's name in the module. */
  compile(path: string): string {
    const instance = this.functionAt(path);
    this.#keepingType(() => this.compiler.compileFunction(instance));
    return instance.internalName;
  }

  /** A call that asc inlines if the function asks for it. */
  call(path: string, operands: ExpressionRef[] = []): ExpressionRef {
    const callee = this.functionAt(path);
    return this.#keepingType(() =>
      this.compiler.makeCallDirect(callee, operands, callee.declaration),
    );
  }

  /** The global that holds the line that is running, in a debug build. */
  get site(): { get(): ExpressionRef; set(value: ExpressionRef): ExpressionRef } {
    const { program, module } = this.compiler;
    const global: Global = program.requireGlobal(`${this.library}in-arena/escapes/Site.current`);
    this.#keepingType(() => this.compiler.compileGlobal(global));
    return {
      get: () => module.global_get(global.internalName, TypeRef.I64),
      set: (value) => module.global_set(global.internalName, value),
    };
  }

  #keepingType<T>(compile: () => T): T {
    const { currentType } = this.compiler;
    const compiled = compile();
    this.compiler.currentType = currentType;
    return compiled;
  }
}
