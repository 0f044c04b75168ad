// A heap profile in pprof's format, with the sample types of Go's heap profiles and the peak.

import { Profile, StringTable, type FunctionInput, type LocationInput } from "pprof-format";
import { hex, printable } from "../phrases.js";
import type { CodeFrame, HeapProfile } from "./model.js";

const SAMPLE_TYPES = [
  { type: "alloc_objects", unit: "count", field: "allocCount" },
  { type: "alloc_space", unit: "bytes", field: "totalBytes" },
  { type: "inuse_objects", unit: "count", field: "liveCount" },
  { type: "inuse_space", unit: "bytes", field: "liveBytes" },
  { type: "peak_space", unit: "bytes", field: "peakBytes" },
] as const;
/** C++'s scheme, and Rust's two. */
const MANGLED = /^_[ZR][\w$.]+$/;

/**
 * The profile as an uncompressed protocol buffer. pprof reads it as it is, or gzipped.
 * @example await writeFile("heap.pb.gz", gzipSync(toPprof(checker.profile())));
 */
export function toPprof(profile: HeapProfile): Uint8Array {
  const stringTable = new StringTable();
  const text = (value: string): number => stringTable.dedup(printable(value));
  const functions = new Map<string, FunctionInput>();
  const locations = new Map<string, LocationInput>();

  const locate = (frame: CodeFrame): number | bigint => {
    const { line = 0, column = 0, offset = 0 } = frame;
    const symbol = frame.function ?? (offset ? hex(offset) : "(anonymous)");
    const name = text(symbol);
    // pprof rewrites a name that equals its system name. It demangles a mangled one, and from any
    // other that has "::" or "<" it cuts all that is in brackets.
    const systemName = MANGLED.test(symbol) ? name : text("");
    const filename = text(frame.file ?? frame.module ?? "");
    const functionId = idIn(functions, [name, filename], { name, systemName, filename });
    return idIn(locations, [functionId, line, column, offset], {
      address: offset,
      line: [{ functionId, line, column }],
    });
  };

  const sample = profile.sites.map((site) => ({
    locationId: site.stack.map(locate),
    value: SAMPLE_TYPES.map(({ field }) => site[field]),
  }));
  return new Profile({
    sampleType: SAMPLE_TYPES.map(({ type, unit }) => ({ type: text(type), unit: text(unit) })),
    defaultSampleType: text("inuse_space"),
    periodType: { type: text("space"), unit: text("bytes") },
    period: 1,
    sample,
    location: [...locations.values()],
    function: [...functions.values()],
    stringTable,
  }).encode();
}

/** The id of the entry with this key, which is added if it is new. Ids start at 1. */
function idIn<T extends { id?: number | bigint }>(
  table: Map<string, T>,
  keyParts: readonly (number | bigint)[],
  entry: T,
): number | bigint {
  const key = keyParts.join();
  if (!table.has(key)) table.set(key, { ...entry, id: table.size + 1 });
  return table.get(key)!.id!;
}
