// The one source file that the transform adds to a program. It counts as library code, so it may
// use raw loads under --noUnsafe. It names things only through global aliases, so it means the
// same inside any of the user's files.

import type { Class, ClassDeclaration, ClassPrototype, Element, Program } from "assemblyscript";
import { GENERATED_SOURCE as PATH } from "../binary/layout-section.js";
import { alias } from "./runtime-names.js";

const PREFIX = "__linmem_";

/** The builtins that generated code calls, under names that a user's file cannot shadow. */
export const LOAD = `${PREFIX}load`;
export const STORE = `${PREFIX}store`;
export const CAST = `${PREFIX}changetype`;
export const MEMORY = `${PREFIX}memory`;
export const HEAP = `${PREFIX}heap`;
export const OFFSET_OF = `${PREFIX}offsetof`;
export const ERROR = `${PREFIX}ERROR`;

const BUILTINS = {
  [LOAD]: "~lib/builtins/load",
  [STORE]: "~lib/builtins/store",
  [CAST]: "~lib/builtins/changetype",
  [MEMORY]: "~lib/memory/memory",
  [HEAP]: "~lib/memory/heap",
  [OFFSET_OF]: "~lib/builtins/offsetof",
  [ERROR]: "~lib/diagnostics/ERROR",
};

export class Generated {
  readonly #aliases = new Map<string, string>();
  readonly #declarations = new Map<string, string>();
  readonly #extents = new Map<string, number>();
  readonly #exports: string[] = [];
  readonly #additions: { target: ClassDeclaration; members: string }[] = [];

  /** A name for a class or enum that holds everywhere. */
  alias({ internalName, name }: Element): string {
    if (!this.#aliases.has(internalName)) {
      this.#aliases.set(internalName, `${PREFIX}${name}_${this.#aliases.size}`);
    }
    return this.#aliases.get(internalName)!;
  }

  /** A class whose `offsetof` is `value`: the way to pass a number as a type argument. */
  extent(value: number): string {
    const name = `__Length${value}`;
    this.#extents.set(name, value);
    this.#declarations.set(name, `@unmanaged export class ${name} {}`);
    return name;
  }

  /** Adds a global declaration, given its name. The same text is declared once. */
  declare(hint: string, text: (name: string) => string): string {
    const key = text("");
    const known = [...this.#declarations.keys()].indexOf(key);
    const name = `${PREFIX}${hint}${known < 0 ? this.#declarations.size : known}`;
    this.#declarations.set(key, text(name));
    return name;
  }

  /** Adds a function that the module exports. */
  exportFunction(name: string, signatureAndBody: string): void {
    this.#declarations.set(name, `export function ${name}${signatureAndBody}`);
    this.#exports.push(name);
  }

  addMembers(target: ClassDeclaration, members: string): void {
    this.#additions.push({ target, members });
  }

  /** Parses all of it into the program, and moves the members into their classes. */
  install(program: Program): void {
    const { parser, sources } = program;
    for (const [name, builtin] of Object.entries(BUILTINS)) alias(program, name, builtin);

    const holders = this.#additions.map(
      ({ target, members }) => `class ${target.name.text} {\n${members}\n}`,
    );
    parser.parseFile(
      [...holders, ...this.#declarations.values()].join("\n"),
      `~lib/${PATH}.ts`,
      false,
    );
    const parsed = sources.at(-1).statements.splice(0, holders.length) as ClassDeclaration[];
    parsed.forEach(({ members }, index) => this.#additions[index]!.target.members.push(...members));

    if (this.#exports.length > 0) {
      parser.parseFile(
        `export { ${this.#exports.join(", ")} } from "${PATH}";`,
        `${PATH}-exports.ts`,
        true,
      );
    }
  }

  /** Once names are bound: gives each alias its meaning, and each extent class its size. */
  finish(program: Program): void {
    // asc's own aliases would take a path that starts with a digit for a number.
    const { elementsByName } = program;
    for (const [internalName, name] of this.#aliases)
      elementsByName.set(name, elementsByName.get(internalName)!);
    for (const [name, value] of this.#extents) classNamed(program, name).nextMemoryOffset = value;
  }
}

export function classNamed(program: Program, internalName: string): Class {
  const prototype = program.elementsByName.get(internalName) as ClassPrototype;
  return program.resolver.resolveClass(prototype, null)!;
}
