// All that headers declare. The compiler does the reading, in four steps:
//
//   preprocess ─┬─ syntax tree ── names ───┬─ probes ── questions
//               └─ expand ─────── macros ──┘  (types,   (alignments)
//                                              values)

import type { Declaration, Declarations } from "../layout/declarations.js";
import { Comments } from "./comments.js";
import { withCompiler } from "./compiler.js";
import type { HeaderOptions } from "./options.js";
import { sortMacros } from "./macros.js";
import { outline, type Entity } from "./outline.js";
import { Preprocessed } from "./preprocessed.js";
import { probeEntities } from "./probes.js";
import { readSyntax } from "./syntax-tree.js";

interface Found {
  readonly entity: Entity;
  readonly item: Declaration;
}

/**
 * From the named headers, and those that they include that are not the system's. Two items share a
 * name only where one is a tag and the other is not a type, as with `struct stat` and `stat()`.
 */
export function readDeclarations(
  paths: readonly string[],
  options: HeaderOptions = {},
): Promise<Declarations> {
  return withCompiler(paths, options, async (compiler) => {
    const { target } = await compiler.open();
    const source = await Preprocessed.of(compiler);
    const declared = outline(await readSyntax(compiler, source), source);
    const macros = new Set(await sortMacros(compiler, [...source.macros.values()]));
    const entities = [...declared, ...macros].sort((a, b) => a.offset - b.offset);
    const items = await probeEntities(compiler, entities, macros);

    const comments = new Comments(source);
    const found = entities.map((entity, index) => ({
      entity,
      item: withDoc(items[index]!, comments.of(entity)),
    }));
    return { target, items: oneForEachName(widenEnumerators(found), macros) };
  });
}

function withDoc(item: Declaration, doc: string | undefined): Declaration {
  return doc === undefined ? item : { ...item, doc };
}

/** Versions of clang disagree on the type of a small enumerator in a 64-bit enum. */
function widenEnumerators(found: readonly Found[]): Found[] {
  const familyOf = (entity: Entity): object | undefined =>
    entity.kind === "constant" ? entity.family : undefined;
  const wide = new Set(
    found
      .filter(({ item }) => item.kind === "constant" && typeof item.value === "bigint")
      .flatMap(({ entity }) => familyOf(entity) ?? []),
  );
  return found.map(({ entity, item }) => {
    const family = familyOf(entity);
    const isWide = item.kind === "constant" && family && wide.has(family);
    return { entity, item: isWide ? { ...item, value: BigInt(item.value) } : item };
  });
}

/**
 * A name means what it would in a program: a constant macro hides all else, and a typedef hides a
 * tag. But a function is bound though a macro of its name stands in for it.
 */
function oneForEachName(found: readonly Found[], macros: ReadonlySet<Entity>): Declaration[] {
  const isTag = (entity: Entity): boolean =>
    entity.kind === "type" && entity.spelling !== entity.name;
  const rank = ({ entity, item }: Found): number => {
    if (macros.has(entity)) return item.kind === "constant" ? 3 : 0;
    return isTag(entity) ? 1 : 2;
  };
  const typedefs = new Set(
    found
      .filter(({ entity }) => entity.kind === "type" && !isTag(entity))
      .map(({ item }) => item.name),
  );
  const chosen = new Map<string, Found>();
  for (const next of found) {
    const { name } = next.item;
    const key = isTag(next.entity) && !typedefs.has(name) ? `tag ${name}` : name;
    const known = chosen.get(key) ?? next;
    const [winner, other] = rank(next) > rank(known) ? [next, known] : [known, next];
    chosen.set(key, { ...winner, item: withDoc(winner.item, winner.item.doc ?? other.item.doc) });
  }
  return [...chosen.values()].map(({ item }) => item);
}
