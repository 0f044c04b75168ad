// What the transform does to one program, step by step.

import type { ClassDeclaration, ClassPrototype, Program } from "assemblyscript";
import { LAYOUT_SECTION, encodeLayouts } from "../binary/layout-section.js";
import { PROBE_SECTION, encodeProbes } from "../binary/probe-section.js";
import { toTable } from "../layout/table.js";
import { assume } from "./assumptions.js";
import { findCallSites, rewriteCall } from "./call-sites.js";
import { ClassReader, instanceFields } from "./class-reader.js";
import { onCompile } from "./code-generator.js";
import { SourceError, reporting } from "./compiler.js";
import { FIELD_DECORATORS, findDecorator, isReprC } from "./decorators.js";
import { declareEmbed, embedStructs } from "./embedding.js";
import { Escapes } from "./escapes.js";
import { readExports } from "./export-reader.js";
import type { StructClass } from "./field-type.js";
import { Generated } from "./generated.js";
import { findHeldStructs } from "./held-structs.js";
import { libraryPath } from "./library.js";
import { storeLiteralsInPlace } from "./literal-stores.js";
import { addProbes, plainSubject, structSubject } from "./probes.js";
import { applyLayout, moveInitializers, rewriteClass } from "./rewrite.js";
import { StructClasses } from "./struct-classes.js";
import { Survey } from "./survey.js";
import { freeTemporaries } from "./temporaries.js";
import { findVecLayouts } from "./vec-types.js";

export class Compilation {
  readonly #sections = new Map<string, () => Uint8Array>();
  readonly #generated = new Generated();
  #structs: StructClass[] = [];
  #isLaidOut = false;

  constructor(
    private readonly program: Program,
    private readonly baseDir: string,
  ) {
    onCompile(program, () =>
      assume(program, this.#isLaidOut, "it began to compile before afterInitialize()"),
    );
  }

  /** After parsing, before any name is bound. */
  rewrite(withProbes: boolean): void {
    const survey = new Survey(this.program, this.baseDir);
    try {
      this.#rewrite(survey, withProbes);
    } finally {
      survey.dispose();
    }
  }

  /** After names are bound, before any code is compiled. */
  layOut(): void {
    this.#generated.finish(this.program);
    for (const type of this.#structs) applyLayout(type, this.program);
    this.#isLaidOut = true;
  }

  /** After compiling: the custom sections that the module will carry. */
  sections(): [name: string, contents: Uint8Array][] {
    return [...this.#sections].map(([name, encode]) => [name, encode()]);
  }

  #rewrite(survey: Survey, withProbes: boolean): void {
    const { parser, sources, options } = this.program;
    const generated = this.#generated;
    const reader = new ClassReader(survey, generated);
    // The user's classes go first, so that they keep their names beside the library's shapes.
    const classes = survey
      .classes()
      .sort((a, b) => Number(!!survey.libraryName(a)) - Number(!!survey.libraryName(b)));
    const marked = classes.filter(isReprC);
    const plain = classes.filter(
      (prototype) => !isReprC(prototype) && isUsersUnmanaged(prototype, survey),
    );
    for (const prototype of classes) {
      if (marked.includes(prototype) || plain.includes(prototype)) reader.nameOf(prototype);
    }

    const structs = marked.map((prototype) =>
      reporting(parser, () => {
        if (options.isWasm64)
          throw new SourceError(prototype.identifierNode, "@reprC compiles for wasm32 only");
        return reader.read(prototype);
      }),
    );
    const others = classes.filter((prototype) => !isReprC(prototype));
    for (const prototype of others) reporting(parser, () => checkUnmarked(prototype));
    if (!structs.every((type) => type !== undefined)) return;

    for (const site of sources.flatMap((source) => findCallSites(source, survey))) {
      reporting(parser, () => rewriteCall(site, reader.types, generated));
    }
    const published = structs.filter((type) => survey.isUsers(type.prototype));
    const users = sources.filter((source) => !libraryPath(source, this.baseDir));
    const vecs = findVecLayouts(users, survey, reader.types);
    const layouts = [...published.map(({ layout }) => layout), ...vecs];
    // Pointers resolve on first use, which must come while the survey lasts.
    toTable(layouts);
    const exports = readExports(this.program, survey, reader.types.withoutCode());
    this.#sections.set(LAYOUT_SECTION, () => encodeLayouts(layouts, exports()));
    if (withProbes) {
      const subjects = [
        ...published.map(structSubject),
        ...plain.map((prototype) =>
          plainSubject(prototype, reader.nameOf(prototype), survey, generated),
        ),
      ];
      const probes = addProbes(subjects, generated);
      this.#sections.set(PROBE_SECTION, () => encodeProbes(probes));
    }

    this.#planLifetimes(structs, survey);
    for (const type of structs) rewriteClass(type, generated);
    generated.install(this.program);
    structs.forEach(moveInitializers);
    this.#structs = structs;
  }

  /** Sees to the structs that `new` or a literal makes and that the program has no way to free. */
  #planLifetimes(structs: readonly StructClass[], survey: Survey): void {
    const classes = new StructClasses(structs, this.baseDir);
    const solelyOwned = structs.filter((type) => new Escapes(survey).isSoleOwner(type));
    onCompile(this.program, (compiler) => {
      storeLiteralsInPlace(compiler, classes);
      freeTemporaries(compiler, classes, solelyOwned);
    });
    const held = findHeldStructs(this.program, survey, structs);
    if (held.length === 0) return;
    const embed = declareEmbed(this.#generated);
    onCompile(this.program, (compiler) => embedStructs(compiler, held, embed));
  }
}

function isUsersUnmanaged(prototype: ClassPrototype, survey: Survey): boolean {
  const declaration = prototype.declaration as ClassDeclaration;
  const isUsers = !prototype.file.source.isLibrary && !survey.libraryName(prototype);
  const isSimple = !declaration.isGeneric && !declaration.extendsType;
  return isUsers && isSimple && findDecorator(declaration, "unmanaged") !== undefined;
}

/** asc ignores decorators that it does not know, and would lay these classes out wrongly. */
function checkUnmarked({ declaration, basePrototype, name }: ClassPrototype): void {
  if (basePrototype && isReprC(basePrototype)) {
    throw new SourceError(
      declaration.name,
      `${name} cannot extend the @reprC class ${basePrototype.name}: make it the first field`,
    );
  }
  if (!findDecorator(declaration, "unmanaged")) return;
  for (const field of instanceFields(declaration as ClassDeclaration)) {
    const used = FIELD_DECORATORS.find((decorator) => findDecorator(field, decorator));
    if (used)
      throw new SourceError(field.name, `@${used} has no effect unless ${name} is marked @reprC`);
  }
}
