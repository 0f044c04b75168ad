// What a checked module itself says of its blocks' types: a managed object's header gives its class,
// and DWARF may give the type that an allocation's result is used as.

import type { MemoryChecker } from "../check/runtime/memory-checker.js";
import type { Site } from "../check/runtime/sites.js";
import { isPlace, type Code } from "../check/runtime/tracer.js";
import { Classes } from "../check/types/classes.js";
import { HEADER_SIZE } from "../check/toolchains/assemblyscript.js";
import { managedObjectIn, type ManagedObject } from "../check/types/managed-objects.js";
import { SiteTypes, fits, type SiteType } from "../check/types/site-types.js";
import type { SnapshotBlock } from "./block-list.js";
import { dwarfTypesOf } from "./statics.js";

type Known = Partial<Pick<SnapshotBlock, "size" | "type" | "layout" | "inferred" | "header">>;

const classes = new WeakMap<Code, Classes>();
const siteTypes = new WeakMap<Code, SiteTypes | undefined>();
const bySite = new WeakMap<Site, SiteType | undefined>();

export function typedBlocksOf(checker: MemoryChecker): SnapshotBlock[] {
  const { watched } = checker;
  const blocks = checker.blocks();
  const records = blocks.map(({ address }) => watched.ledger.blocks.get(address)!);
  // Where sizes are no multiple of the type, it is only a header, also in a block whose size is one.
  const headers = new Set(
    records.flatMap(({ site, size }) => (isOverlong(site, size) ? callOf(site) : [])),
  );
  return blocks.map((described, index) => {
    const block = records[index]!;
    const known = knownTypeOf(block.site, block.size, managedObjectIn(watched, block));
    const isDoubtful =
      headers.size > 0 &&
      known?.inferred &&
      block.size > known.layout!.size &&
      headers.has(callOf(block.site));
    return isDoubtful ? described : Object.assign(described, known);
  });
}

function isOverlong(site: Site, size: number): boolean {
  const type = siteTypeOf(site);
  return !!type && size > type.layout.size && !fits(type, size);
}

/** The allocating call and its type. */
function callOf(site: Site): string {
  return `${site.frames[0]?.offset} ${siteTypeOf(site)!.name}`;
}

function siteTypeOf(site: Site): SiteType | undefined {
  if (!bySite.has(site)) bySite.set(site, typeOfSite(site));
  return bySite.get(site);
}

/** What to add to the description of a block. */
export function knownTypeOf(site: Site, size: number, object?: ManagedObject): Known | undefined {
  if (object) return classOf(object);
  const type = siteTypeOf(site);
  if (!type || !fits(type, size)) return undefined;
  return { type: type.name, layout: type.layout, inferred: "site" };
}

function classOf({ code, id, size }: ManagedObject): Known {
  if (size === undefined) return { header: HEADER_SIZE };
  if (!classes.has(code)) classes.set(code, new Classes(code.plan.program));
  const { name, layout } = classes.get(code)!.of(id, size);
  return { header: HEADER_SIZE, size: HEADER_SIZE + size, type: name, layout };
}

/** Only the calls within one module count, since each has types of its own. */
function typeOfSite({ calls }: Site): SiteType | undefined {
  const [first] = calls;
  if (!first || !isPlace(first)) return undefined;
  const { code } = first;
  if (!siteTypes.has(code)) {
    const types = dwarfTypesOf(code.plan.outline.file);
    siteTypes.set(code, types && new SiteTypes(code.plan, code.symbols, types));
  }
  const outside = calls.findIndex((call) => !isPlace(call) || call.code !== code);
  return siteTypes.get(code)?.of(calls.slice(0, outside < 0 ? undefined : outside).filter(isPlace));
}
