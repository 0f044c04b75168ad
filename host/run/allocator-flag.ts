// `--allocator [MODULE:]malloc=A,free=B`

import type { CheckOptions } from "../check/model.js";
import { InputError } from "../shell/command.js";
import { isFile, readModule } from "../shell/files.js";

export type AllocatorNames = NonNullable<CheckOptions["allocator"]>;

export interface NamedAllocator {
  /** The module that it is for, as it was typed. Without one, it is for any that it fits. */
  readonly module?: string;
  /** That module's bytes, if what was typed is the path of a file. */
  readonly bytes?: Uint8Array;
  readonly names: AllocatorNames;
}

/** The module ends at the last colon before the first `=`: paths and functions may have colons. */
const FLAG = /^(?:([^=]*):)?(.*)$/s;

/** Flags for the same module add up. */
export function parseAllocators(flags: readonly string[]): NamedAllocator[] {
  const byModule = new Map<string | undefined, AllocatorNames>();
  for (const flag of flags) {
    const [, prefix, pairs = ""] = FLAG.exec(flag)!;
    const module = prefix?.trim();
    if (module === "") throw new InputError(`--allocator: no module is named before the colon`);
    const names = Object.fromEntries(pairs.split(",").map(parsePair));
    byModule.set(module, { ...byModule.get(module), ...names });
  }
  return [...byModule].map(([module, names]) => ({
    module,
    bytes: module !== undefined && isFile(module) ? readModule(module) : undefined,
    names,
  }));
}

/** The one that was given for this module, or else the one for any. */
export function allocatorFor(
  given: readonly NamedAllocator[],
  name: string,
  bytes: Uint8Array,
): NamedAllocator | undefined {
  return (
    given.find((each) => each.bytes && Buffer.compare(each.bytes, bytes) === 0) ??
    given.find((each) => !each.bytes && each.module === name) ??
    given.find(({ module }) => module === undefined)
  );
}

function parsePair(pair: string): [role: string, name: string | number] {
  const [, role, name] = /^\s*([^=]+?)\s*=\s*(.+?)\s*$/.exec(pair) ?? [];
  if (!role || !name)
    throw new InputError(`--allocator takes pairs such as malloc=a,free=b, not "${pair}"`);
  return [role, /^\d+$/.test(name) ? Number(name) : name];
}
