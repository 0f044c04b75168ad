// What names mean. Classes must be rewritten before asc binds any name, so a second, throwaway
// program binds them first. That gives imports, re-exports and aliases exactly asc's meaning.

import {
  ClassPrototype,
  DeclaredElement,
  IdentifierExpression,
  Program,
  PropertyAccessExpression,
  type Element,
  type Expression,
  type File,
  type Source,
  type TypeName,
} from "assemblyscript";
import { CommonFlags, ReportMode, SourceKind } from "./compiler.js";
import { libraryPath } from "./library.js";

export class Survey {
  readonly #program: Program;
  readonly #libraryPaths: ReadonlyMap<Source, string | undefined>;

  constructor(real: Program, baseDir: string) {
    this.#program = new Program(real.options);
    this.#program.sources.push(...real.sources);
    this.#program.initialize();
    this.#libraryPaths = new Map(real.sources.map((each) => [each, libraryPath(each, baseDir)]));
  }

  /** Every class, in the order of the sources. */
  classes(): ClassPrototype[] {
    const elements = [...this.#program.elementsByDeclaration.values()];
    return [...new Set(elements)].filter((element) => element instanceof ClassPrototype);
  }

  /** The scope that a file or a declaration opens. */
  scopeOf(node: object): Element | undefined {
    const { elementsByDeclaration, filesByName } = this.#program;
    const declared = elementsByDeclaration as ReadonlyMap<object, Element>;
    return declared.get(node) ?? filesByName.get((node as Source).internalPath);
  }

  typeNamed(name: TypeName, scope: Element): Element | undefined {
    const element = this.#program.resolver.resolveTypeName(name, null, scope, ReportMode.Swallow);
    return element?.shadowType ?? element ?? undefined;
  }

  /** What an expression such as `Limits.MAX` names. */
  valueNamed(name: Expression, scope: Element): Element | undefined {
    if (name instanceof IdentifierExpression) return scope.lookup(name.text) ?? undefined;
    if (!(name instanceof PropertyAccessExpression)) return undefined;
    return this.valueNamed(name.expression, scope)?.getMember(name.property.text) ?? undefined;
  }

  /** The name of one of linmem's own declarations, such as `Slice`. */
  libraryName(element: Element | undefined): string | undefined {
    const isOwn = element instanceof DeclaredElement && this.#isLibrary(element.file.source);
    return isOwn ? element.name : undefined;
  }

  /** Whether the user declared or imported a class. In the built-in module, all count. */
  isUsers(prototype: ClassPrototype): boolean {
    if (!this.libraryName(prototype)) return true;
    return [...this.#program.filesByName.values()].some((file) =>
      this.#isLibrary(file.source)
        ? isEntry(file)
        : [...(file.members?.values() ?? [])].includes(prototype),
    );
  }

  /** By the names under which the module exports them. As in asc, the first of a name wins. */
  exports(): Map<string, DeclaredElement> {
    const exports = new Map<string, DeclaredElement>();
    const seen = new Set<File>();
    const add = (file: File): void => {
      if (seen.has(file)) return;
      seen.add(file);
      for (const [name, element] of file.exports ?? [])
        if (!exports.has(name)) exports.set(name, element);
      file.exportsStar?.forEach(add);
    };
    [...this.#program.filesByName.values()].filter(isEntry).forEach(add);
    return exports;
  }

  /** What the module exports, and what it imports. */
  exportsAndImports(): DeclaredElement[] {
    const files = new Set([...this.#program.filesByName.values()].filter(isEntry));
    for (const file of files) file.exportsStar?.forEach((each) => files.add(each));
    const imports = [...this.#program.elementsByDeclaration.values()].filter(
      (element) => element.is(CommonFlags.Ambient) && !element.isDeclaredInLibrary,
    );
    return [...[...files].flatMap((file) => [...(file.exports?.values() ?? [])]), ...imports];
  }

  dispose(): void {
    this.#program.module.dispose();
  }

  #isLibrary(source: Source): boolean {
    return this.#libraryPaths.get(source) !== undefined;
  }
}

function isEntry({ source }: File): boolean {
  return (source.sourceKind as number) === SourceKind.UserEntry;
}
