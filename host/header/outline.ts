// What the headers declare, by name and in order. Types and values come later, from probes.

import type { Preprocessed } from "./preprocessed.js";
import type { SyntaxNode } from "./syntax-tree.js";

/** Offsets in the preprocessed text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

interface Placed {
  readonly name: string;
  /** Where it is first named. */
  readonly offset: number;
  /** The declarations of it that a comment may stand beside, the likeliest first. */
  readonly spans: readonly Span[];
}

/** A function or a variable. */
export interface SymbolEntity extends Placed {
  readonly kind: "function" | "variable";
  readonly namespaces: readonly string[];
  /** Its type as clang prints it. */
  readonly typeText: string;
  readonly parameterNames: readonly string[];
  readonly exportName: string | undefined;
}

export type Entity =
  | SymbolEntity
  | (Placed & { readonly kind: "type"; readonly spelling: string })
  /** The enumerators of one enum have its node as their `family`. */
  | (Placed & { readonly kind: "constant"; readonly family?: object })
  | (Placed & { readonly kind: "unbound"; readonly reason: string });

interface Sighting {
  readonly node: SyntaxNode;
  readonly namespaces: readonly string[];
  readonly parent?: SyntaxNode;
}

const TAGS = ["RecordDecl", "CXXRecordDecl", "EnumDecl"];
const SYMBOLS = ["FunctionDecl", "VarDecl"];
const OTHERS = ["TypedefDecl", "TypeAliasDecl", "EnumConstantDecl"];

export function outline(nodes: readonly SyntaxNode[], source: Preprocessed): Entity[] {
  const byName = new Map<string, Sighting[]>();
  for (const sighting of sightingsIn(nodes, [])) {
    const { kind = "", name = "", loc } = sighting.node;
    if (!/^[\p{ID_Continue}$]+$/u.test(name) || !source.originOf(loc?.offset ?? -1)) continue;
    const key = TAGS.includes(kind) ? `tag ${name}` : name;
    byName.set(key, [...(byName.get(key) ?? []), sighting]);
  }
  return [...byName.values()].map((sightings) => {
    // Of a function's overloads, at most one has C linkage.
    const plain = sightings.filter(({ node }) => !isMangled(node));
    return describe(plain.length > 0 ? plain : sightings, source);
  });
}

function* sightingsIn(
  nodes: readonly SyntaxNode[] = [],
  namespaces: readonly string[],
  parent?: SyntaxNode,
): Generator<Sighting> {
  for (const node of nodes) {
    const { kind = "", name, inner } = node;
    if (node.isImplicit) continue;
    if (kind === "LinkageSpecDecl") yield* sightingsIn(inner, namespaces);
    else if (kind === "NamespaceDecl" && name) yield* sightingsIn(inner, [...namespaces, name]);
    else if (SYMBOLS.includes(kind)) {
      const isScoped = namespaces.length > 0 || node.parentDeclContextId !== undefined;
      if (!isScoped || !isMangled(node)) yield { node, namespaces };
    } else if (namespaces.length === 0 && [...TAGS, ...OTHERS].includes(kind)) {
      if (kind === "CXXRecordDecl" && node.parentDeclContextId !== undefined) continue;
      yield { node, namespaces, parent };
      // In C, a tag or an enumerator inside a struct belongs to the file.
      if (kind === "RecordDecl" || (kind === "EnumDecl" && !node.scopedEnumTag))
        yield* sightingsIn(inner, namespaces, node);
    }
  }
}

function describe(sightings: readonly Sighting[], source: Preprocessed): Entity {
  const nodes = sightings.map(({ node }) => node);
  const { node, namespaces, parent } = sightings[0]!;
  const placed = { name: node.name!, offset: node.loc!.offset!, spans: nodes.map(spanOf) };
  if (SYMBOLS.includes(node.kind!)) return describeSymbol(placed, nodes, namespaces, source);
  if (node.kind === "EnumConstantDecl") {
    // A comment above `enum Color { RED, GREEN };` is about the enum.
    const [own, enums] = [node, parent!].map((each) => source.originOf(spanOf(each).start)?.line);
    const spans = parent!.name && own === enums ? [] : placed.spans;
    return { kind: "constant", ...placed, spans, family: parent };
  }
  if (!TAGS.includes(node.kind!)) return { kind: "type", ...placed, spelling: placed.name };
  // A comment above `struct Db *open(void);` is about the function.
  const isDefinition = ({ end }: Span): boolean =>
    source.text.toString("latin1", end, end + 1) === "}";
  const standsAlone = ({ end }: Span): boolean =>
    /^\s*;/.test(
      source.text.toString("latin1", end + placed.name.length, end + placed.name.length + 8),
    );
  const spans = [...placed.spans.filter(isDefinition), ...placed.spans.filter(standsAlone)];
  return { kind: "type", ...placed, spans, spelling: `${node.tagUsed ?? "enum"} ${placed.name}` };
}

function describeSymbol(
  placed: Placed,
  nodes: readonly SyntaxNode[],
  namespaces: readonly string[],
  source: Preprocessed,
): Entity {
  const last = nodes.at(-1)!;
  const kind = last.kind === "FunctionDecl" ? "function" : "variable";
  const typeText = last.type?.desugaredQualType ?? last.type?.qualType ?? "";
  const isStatic = nodes.some(({ storageClass }) => storageClass === "static");
  const isPrivate = isStatic || isMangled(last);
  if (isPrivate && last.init && /^const [^*]*$|\*const$/.test(typeText))
    return { kind: "constant", ...placed };

  const unbound = (reason: string): Entity => ({ kind: "unbound", ...placed, reason });
  if (isStatic) return unbound("it is static, so no module exports it");
  if (isMangled(last)) return unbound('it has C++ linkage; declare it extern "C"');
  if (attribute(nodes, "WebAssemblyImportName") ?? attribute(nodes, "WebAssemblyImportModule"))
    return unbound("the module imports it, and does not export it");
  if (last.tls) return unbound("it is thread-local, so it has no one address");
  if (kind === "variable" && typeText.endsWith("&")) return unbound("it is a C++ reference");

  const exported = attribute(nodes, "WebAssemblyExportName");
  const label = attribute(nodes, "AsmLabel") && last.mangledName;
  const exportName = exported ? stringIn(spanOf(exported), source) : label;
  return {
    kind,
    ...placed,
    namespaces,
    typeText,
    parameterNames: parameterNames(nodes),
    exportName: exportName === placed.name ? undefined : exportName,
  };
}

/** The first name that any declaration gives each parameter, unless another has taken it. */
function parameterNames(nodes: readonly SyntaxNode[]): string[] {
  const names: string[] = [];
  for (const { inner = [] } of nodes) {
    const parameters = inner.filter(({ kind }) => kind === "ParmVarDecl");
    parameters.forEach(({ name = "" }, at) => (names[at] ||= names.includes(name) ? "" : name));
  }
  return names;
}

function isMangled(node: SyntaxNode): boolean {
  return !!node.mangledName?.startsWith("_Z") && !attribute([node], "AsmLabel");
}

function attribute(nodes: readonly SyntaxNode[], name: string): SyntaxNode | undefined {
  return nodes.flatMap(({ inner = [] }) => inner).find(({ kind }) => kind === `${name}Attr`);
}

function spanOf({ range, loc }: SyntaxNode): Span {
  const start = range?.begin.offset ?? loc?.offset ?? 0;
  return { start, end: range?.end.offset ?? start };
}

/** The dump leaves out an attribute's argument. */
function stringIn({ start, end }: Span, source: Preprocessed): string {
  const text = source.text.toString("utf8", start, end).replace(/^#.*/gm, "");
  const literals = [...text.matchAll(/"((?:\\.|[^"\\])*)"/g)];
  return literals.map(([, body]) => body!.replace(/\\(["'\\])/g, "$1")).join("");
}
