// What a debug build needs in order to say what escaped and where: the line that is running, and
// the names of the classes.

import {
  TypeRef,
  getExpressionType,
  type ExpressionRef,
  type Function as FunctionInstance,
  type Source,
} from "assemblyscript";
import { BinaryOp } from "../compiler.js";
import { libraryPath } from "../library.js";
import { override } from "../overrides.js";
import type { Surround } from "./bodies.js";
import type { ArenaRuntime } from "./runtime.js";

export class Sites {
  readonly #users: ReadonlySet<Source>;

  constructor(
    private readonly runtime: ArenaRuntime,
    baseDir: string,
  ) {
    // What a library does is put down to the user's line that called it.
    const { sources } = runtime.compiler.program;
    this.#users = new Set(sources.filter((each) => !each.isLibrary && !libraryPath(each, baseDir)));
    this.#markStatements();
    this.#nameClasses();
  }

  /** Puts back the caller's line when one of the user's functions returns. */
  around({ declaration }: FunctionInstance): Surround[] {
    if (!this.#users.has(declaration.range.source)) return [];
    const { site } = this.runtime;
    return [
      { before: () => site.get(), after: ({ saved, result }) => [site.set(saved()), result()] },
    ];
  }

  #markStatements(): void {
    const { compiler } = this.runtime;
    const { module } = compiler;
    override(compiler, "compileStatement", (original) => (statement) => {
      const { source, start } = statement.range;
      const code = original(statement);
      if (!this.#users.has(source) || compiler.currentFlow.isInline) return code;
      const file = i64_low(compiler.ensureStaticStringPtr(source.normalizedPath));
      const mark = this.runtime.site.set(module.i64(source.lineAt(start), file));
      return module.block(null, [mark, code], getExpressionType(code));
    });
  }

  #nameClasses(): void {
    const { compiler } = this.runtime;
    const { module, program } = compiler;
    const returnName = (id: number, name: string): ExpressionRef =>
      module.if(
        module.binary(BinaryOp.EqI32, module.local_get(0, TypeRef.I32), module.i32(id)),
        module.return(compiler.ensureStaticString(name)),
      );
    override(compiler, "compileFunctionBody", (original) => (instance, statements) => {
      if (instance.internalName === `${this.runtime.library}in-arena/escapes/className`) {
        for (const [id, { internalName }] of program.managedClasses)
          statements.push(returnName(id, withoutPaths(internalName)));
      }
      return original(instance, statements);
    });
  }
}

/** `~lib/map/Map<~lib/string/String,i32>` is `Map<String,i32>`. */
function withoutPaths(internalName: string): string {
  return internalName.replace(/[^<>,(|]*\//g, "");
}
