// The types of a library: structs as `--emit ts` writes them, and handles, aliases and callbacks.

import { isIncomplete, type Declaration, type TypeDeclaration } from "../../layout/declarations.js";
import { namedFields } from "../../layout/fields.js";
import { isRecord, type Layout, type PointerLayout, type Signature } from "../../layout/model.js";
import { pointer } from "../../layout/pointers.js";
import { Catalogue, targetOf, type Definition } from "../catalogue.js";
import { BINDING_NAMES } from "../keywords.js";
import { quote } from "../names.js";
import { callText } from "../text.js";
import { TS_TARGET, TypeScriptWriter } from "../typescript.js";
import { docComment } from "./comments.js";
import { whyNotCallable } from "./selection.js";

export class LibraryTypes extends TypeScriptWriter {
  /** The typedef that each type goes by in signatures, where it has a better one than its tag. */
  readonly #preferred = new Map<Definition, string>();
  /** The typedefs of function pointers, whether or not they were chosen. */
  readonly #typedefs = new Map<Layout, TypeDeclaration>();
  readonly #callbackNames = new Map<Layout, string>();
  readonly #callbacks: string[] = [];
  readonly #definitions: string[];

  constructor(all: readonly Declaration[], chosen: readonly Declaration[]) {
    super(new Catalogue(rootsOf(chosen), { ...TS_TARGET, typeNames: BINDING_NAMES }));
    const docs = new Map<string, string>();
    for (const item of all.filter(isType)) {
      if (item.doc && !docs.has(item.name)) docs.set(item.name, item.doc);
      if (isCallback(item.type) && !this.#typedefs.has(item.type))
        this.#typedefs.set(item.type, item);
    }
    const { definitions } = this.catalogue;
    const handles = definitions.filter(({ type }) => isIncomplete(type));
    const others = definitions.filter(({ type }) => !isIncomplete(type));
    this.#definitions = [
      ...handles.map((each) => this.#handle(each, docs.get(each.type.name))),
      ...others.map((each) => docComment(docs.get(each.type.name)) + this.constant(each)),
      ...chosen.filter(isType).flatMap((item) => this.#alias(item)),
    ];
    for (const item of chosen.filter(isType)) this.#callbackAlias(item);
    for (const { type } of others) this.#fieldCallbacks(type);
  }

  /** Ask last, since writing a signature may add a callback. */
  paragraphs(): string[] {
    return [...this.#definitions, ...this.#callbacks];
  }

  caveats(): string[] {
    return this.catalogue.caveats();
  }

  /** A name that no type has. */
  takeName(name: string): string {
    return this.catalogue.scope.take(name);
  }

  /** False for one that could only be written as bytes. */
  isStruct(type: Layout): boolean {
    return this.catalogue.definitionOf(type)?.form === "record";
  }

  /** A type as a parameter or a result. A function pointer without a typedef is called `hint`. */
  passed(type: Layout, hint?: string): string {
    if (type.kind !== "pointer") return this.#named(type);
    if (type.to === "function") return this.#callback(type, hint) ?? this.import("functionPointer");
    if (type.to === "string") return this.import(type.access === "mut" ? "mutString" : "cString");
    const target = targetOf(type);
    if (target && isIncomplete(target)) return this.#named(target);
    const maker = type.access === "const" ? "constPointer" : "mutPointer";
    return this.call(maker, target ? this.pointee(target) : "");
  }

  /** What a parameter points to. Only the outermost pointer takes the module's width by itself. */
  pointee(type: Layout): string {
    const isWide = type.kind === "pointer" && type.size === 8;
    return isWide ? this.call("wasm64", this.passed(type)) : this.passed(type);
  }

  protected override pointer(type: PointerLayout): string {
    const target = type.to === "data" && targetOf(type);
    return target && isIncomplete(target) ? this.type(target) : super.pointer(type);
  }

  #named(type: Layout): string {
    const definition = this.catalogue.definitionOf(type);
    return (definition && this.#preferred.get(definition)) ?? this.type(type);
  }

  #handle(definition: Definition, doc: string | undefined): string {
    const name = this.catalogue.nameOf(definition);
    const value = `export const ${name} = ${this.call("handle", quote(name))};`;
    return `${docComment(doc)}${value}\nexport type ${name} = linmem.Handle<${quote(name)}>;`;
  }

  #alias({ name, type, doc }: TypeDeclaration): string[] {
    const definition = this.catalogue.definitionOf(type);
    if (isCallback(type) || definition?.type.name === name) return [];
    const own = this.catalogue.scope.take(name);
    const value = this.type(type);
    // As `z_stream` is of `z_stream_s`.
    const isTagRespelt = definition?.type.name.toLowerCase().includes(name.toLowerCase());
    if (definition && isTagRespelt && !this.#preferred.has(definition))
      this.#preferred.set(definition, own);
    const pointee = type.kind === "pointer" && type.size === 4 ? targetOf(type) : type;
    const asType = pointee && isIncomplete(pointee) ? `\nexport type ${own} = ${value};` : "";
    return [`${docComment(doc)}export const ${own} = ${value};${asType}`];
  }

  #callbackAlias({ name, type, doc }: TypeDeclaration): void {
    if (!isCallback(type)) return;
    const first = this.#callback(type);
    if (this.#typedefs.get(type)!.name === name) return;
    const own = this.catalogue.scope.take(name);
    this.#callbacks.push(`${docComment(doc)}export const ${own} = ${first};`);
  }

  /** So that `heap.callback` has a type for each function pointer that a struct holds. */
  #fieldCallbacks(record: Layout): void {
    for (const { name, type } of isRecord(record) ? namedFields(record.fields) : [])
      if (isCallback(type)) this.#callback(type, `${record.name}_${name}`);
  }

  #callback(type: PointerLayout, hint?: string): string | undefined {
    if (!isCallback(type)) return undefined;
    const known = this.#callbackNames.get(type);
    if (known) return known;
    const typedef = this.#typedefs.get(type);
    const wanted = typedef?.name ?? hint;
    if (wanted === undefined) return undefined;
    const { parameters, result } = type.signature;
    // One that a callback is given cannot be called from JavaScript, so it is only an index.
    const part = (each: Layout): string =>
      each.kind === "pointer" && each.to === "function"
        ? this.import("functionPointer")
        : this.passed(each);
    const { scope } = this.catalogue;
    const name = typedef ? scope.take(wanted) : scope.invent(wanted);
    const head = `export const ${name} = ${this.import("callback")}`;
    const text = callText(head, [parameters.map(part), ...(result ? [part(result)] : [])], ";");
    this.#callbacks.push(docComment(typedef?.doc) + text);
    if (typedef) this.#callbackNames.set(type, name);
    return name;
  }
}

function isType(item: Declaration): item is TypeDeclaration {
  return item.kind === "type";
}

export function isCallback(type: Layout): type is PointerLayout & { signature: Signature } {
  return type.kind === "pointer" && !!type.signature && !whyNotCallable(type.signature);
}

/** Every type that the declarations name, through the signatures of function pointers too. */
function rootsOf(items: readonly Declaration[]): Layout[] {
  const roots = new Set<Layout>();
  const addSignature = ({ parameters, result }: Signature): void => {
    for (const type of [...parameters, result]) if (type) roots.add(type);
  };
  for (const item of items) {
    if (item.kind === "function") addSignature(item.signature);
    else if ("type" in item && item.type !== "text") roots.add(item.type);
  }
  // The loop also visits what it adds.
  for (const type of roots) {
    if (isCallback(type)) addSignature(type.signature);
    if (type.kind === "pointer" && targetOf(type)) roots.add(type.target!);
    if (type.kind === "array") roots.add(type.element);
    if (isRecord(type)) for (const field of namedFields(type.fields)) roots.add(field.type);
  }
  return [...roots].map((type) => (isIncomplete(type) ? pointer(type) : type));
}
