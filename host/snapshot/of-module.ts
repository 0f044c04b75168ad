// The snapshot of a module that has not run.

import { WasmFile } from "../binary/sections.js";
import { Program } from "../check/decode/program.js";
import { SnapshotError } from "../errors.js";
import { alignUp } from "../layout/limits.js";
import type { Bytes } from "../memory/values/bytes.js";
import { count, hex } from "../phrases.js";
import { assemble } from "./assemble.js";
import { MAX_ARRAY_SIZE } from "./container.js";
import type { Snapshot } from "./model.js";
import { linkedRegionsOf, typesAndVariables } from "./statics.js";

const PAGE_SIZE = 0x1_0000;

/** A module's types, and its static data as it is before any code runs. No code is run. */
export function snapshotOfModule(
  module: Bytes,
  options: { readonly name?: string } = {},
): Snapshot {
  const file = new WasmFile(module);
  const program = new Program(file);
  const regions = linkedRegionsOf(program);
  const notes: string[] = [];
  const { segments } = program.outline;
  // A side module's data goes wherever its host says.
  const relative =
    regions.length === 0 && segments.find(({ address }) => address?.global !== undefined);
  if (relative) {
    regions.push({ kind: "static", address: 0, size: relative.bytes.length });
    notes.push("The host decides where this data goes. It is shown from address 0.");
  }

  const end = Math.max(1, ...regions.map(({ address, size }) => address + size));
  if (end > MAX_ARRAY_SIZE)
    throw new SnapshotError("TOO_LARGE", `its data reaches ${hex(end)}, too far to show`, { end });
  const memory = new Uint8Array(alignUp(end, PAGE_SIZE));
  if (relative) memory.set(relative.bytes);
  let unplaced = relative ? -1 : 0;
  for (const { bytes, address } of segments) {
    if (address && address.global === undefined) memory.set(bytes, address.value);
    else unplaced++;
  }
  if (unplaced > 0)
    notes.push(`Not shown: ${count(unplaced, "data segment")} that the module places as it runs.`);
  const described = typesAndVariables(file);
  if (described.types?.length === 0) notes.push("The module has no types: build it with -g.");
  const basics = {
    name: options.name ?? "module",
    source: "module",
    memory,
    findings: [],
  } as const;
  return assemble(basics, [{ regions, notes }, described]);
}
