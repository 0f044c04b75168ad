// What a report calls each module. The same bytes keep one name, and different bytes never share one.

import { readNames } from "../binary/names.js";
import type { WasmFile } from "../binary/sections.js";
import { packageOf } from "../check/format-frames.js";

export interface Origin {
  readonly name: string;
  /** The module's file or URL, if that is known. */
  readonly path?: string;
}

export class ModuleNames {
  /** By the hash of the module's bytes and its origin's name. */
  readonly #names = new Map<string, string>();
  readonly #taken = new Set<string>();

  nameOf(bytes: Uint8Array, origin: Origin): string {
    const key = `${hashOf(bytes)} ${origin.name}`;
    const name = this.#names.get(key) ?? this.unused(origin);
    this.#names.set(key, name);
    return name;
  }

  /** A name that no module has had: with its folder if that helps, or else with a number. */
  unused({ name, path }: Origin): string {
    const folder = path?.split(/[\\/]/).at(-2);
    let candidate = folder && this.#taken.has(name) ? `${folder}/${name}` : name;
    for (let nth = 2; this.#taken.has(candidate); nth++) candidate = `${name} (${nth})`;
    this.#taken.add(candidate);
    return candidate;
  }
}

/** For a module whose file is not known: its own name, or else after the script that loaded it. */
export function unlocatedName(file: WasmFile, script: string | undefined): string {
  const loader = script && (packageOf({ file: script }) ?? script.replace(/^.*[\\/]/s, ""));
  return readNames(file).module || (loader ? `a module of ${loader}` : "a module");
}

/** Two 32-bit hashes and the length. A browser's own digests cannot be had synchronously. */
function hashOf(bytes: Uint8Array): string {
  let fnv = 0x811c9dc5 | 0;
  let mixed = 0;
  for (let at = 0; at < bytes.length; at++) {
    fnv = Math.imul(fnv ^ bytes[at]!, 0x01000193);
    mixed = Math.imul(mixed + bytes[at]!, 0x5bd1e995);
    mixed ^= mixed >>> 15;
  }
  return `${bytes.length} ${fnv} ${mixed}`;
}
