// One function or variable may be spread over several entries: its code refers to an abstract
// entry if it was also inlined, and a definition refers to its declaration.

import { Attribute } from "./constants.js";
import type { Entry } from "./entries.js";

/** No compiler makes a longer chain. */
const MAX_ORIGINS = 4;

/** The entry itself, and then those that it continues. */
export function originsOf(entry: Entry): Entry[] {
  const origins: Entry[] = [];
  for (let next: Entry | undefined = entry; next;) {
    if (origins.push(next) > MAX_ORIGINS) throw entry.fail("is its own origin");
    next = next.target(Attribute.abstractOrigin) ?? next.target(Attribute.specification);
  }
  return origins;
}

export function holderOf(entry: Entry, attribute: number): Entry | undefined {
  return originsOf(entry).find((each) => each.has(attribute));
}

export function sourceNameOf(entry: Entry): string | undefined {
  return holderOf(entry, Attribute.name)?.name;
}

/** The name by which the linker knows it. Undefined where that is private to its unit. */
export function symbolOf(entry: Entry): string | undefined {
  if (!holderOf(entry, Attribute.external)) return undefined;
  const symbol = holderOf(entry, Attribute.linkageName)?.value(Attribute.linkageName);
  return typeof symbol === "string" ? symbol : sourceNameOf(entry);
}

/** By the scheme of C++ or by one of Rust's. */
export function isMangled(symbol: string): boolean {
  return /^_(Z|R[A-Z])/.test(symbol);
}
