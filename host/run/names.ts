// What a report calls each module. The same bytes keep one name, and different bytes never share one.

import { createHash } from "node:crypto";
import { basename, dirname } from "node:path";
import type { Origin } from "./origin.js";

export class ModuleNames {
  /** By the hash of the module's bytes and its origin's name. */
  readonly #names = new Map<string, string>();
  readonly #taken = new Set<string>();

  nameOf(bytes: Uint8Array, origin: Origin): string {
    const key = `${createHash("sha256").update(bytes).digest("hex")} ${origin.name}`;
    const name = this.#names.get(key) ?? this.unused(origin);
    this.#names.set(key, name);
    return name;
  }

  /** A name that no module has had: with its folder if that helps, or else with a number. */
  unused({ name, path }: Origin): string {
    let candidate = name;
    if (path && this.#taken.has(candidate)) candidate = `${basename(dirname(path))}/${name}`;
    for (let nth = 2; this.#taken.has(candidate); nth++) candidate = `${name} (${nth})`;
    this.#taken.add(candidate);
    return candidate;
  }
}
