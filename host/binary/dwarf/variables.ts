// The static variables that the debug information places at a fixed address.

import type { Layout } from "../../layout/model.js";
import { Reader } from "../reader.js";
import type { WasmFile } from "../sections.js";
import { Attribute, VARIABLE_TAG } from "./constants.js";
import { DebugInfo, type Entry } from "./entries.js";
import { indexedAddress, isDropped } from "./ranges.js";
import { TYPE_TAGS, adjustedTypeOf } from "./type-entries.js";
import { DwarfTypes } from "./types.js";

const Operation = { address: 0x03, addressIndex: 0xa1 } as const;

export interface Variable {
  readonly name: string;
  readonly address: number;
  readonly type: Layout;
}

/** One reading of a module's types, so that each of them is one object wherever it is met. */
export interface ModuleTypes {
  readonly variables: readonly Variable[];
  readonly types: readonly Layout[];
  /** The entry may be from another reading of the same file. */
  layoutOf(type: Entry): Layout;
  /** The entry itself, unless it only declares a type that another unit defines. */
  definitionOf(type: Entry): Entry;
}

export function readVariables(file: WasmFile): ModuleTypes {
  const info = new DebugInfo(file, new Set([...TYPE_TAGS, VARIABLE_TAG]));
  const types = new DwarfTypes(info);
  const variables = [...info.entries.values()].flatMap((entry) => {
    const address = entry.tag === VARIABLE_TAG ? addressOf(entry) : undefined;
    if (address === undefined || isDropped(address) || !entry.name) return [];
    return { name: entry.name, address, type: types.layoutOf(adjustedTypeOf(entry)) };
  });
  const own = ({ offset }: Entry): Entry | undefined => info.entryAt(offset);
  return {
    variables,
    types: [...new Set(types.byName().values())],
    layoutOf(type) {
      const layout = types.layoutOf(own(type));
      types.resolvePointers();
      return layout;
    },
    definitionOf: (type) => types.names.definitionOf(type),
  };
}

/** Only where the location is an address and nothing more. */
export function addressOf(entry: Entry): number | undefined {
  const location = entry.value(Attribute.location);
  if (!(location instanceof Uint8Array) || location.length === 0) return undefined;
  const reader = new Reader(location, "a variable's location");
  const operation = reader.u8();
  let address: number | undefined;
  if (operation === Operation.address) address = reader.uint(entry.unit.addressSize);
  if (operation === Operation.addressIndex) address = indexedAddress(entry.unit, reader.uleb());
  return reader.done ? address : undefined;
}
