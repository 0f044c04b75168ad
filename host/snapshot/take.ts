// Snapshots of a running program.

import { WasmFile } from "../binary/sections.js";
import { Program } from "../check/decode/program.js";
import type { CheckReport, Checker } from "../check/model.js";
import type { MemoryChecker } from "../check/runtime/memory-checker.js";
import { Heap } from "../heap/heap.js";
import { checkLayout } from "../layout/limits.js";
import type { Layout } from "../layout/model.js";
import type { Bytes } from "../memory/values/bytes.js";
import { count } from "../phrases.js";
import { assemble } from "./assemble.js";
import { typedBlocksOf } from "./known-types.js";
import type { MemoryRegion, Snapshot } from "./model.js";
import { checkSource, describeOwned, recordingOf } from "./recording.js";
import { rootsOf } from "./roots.js";
import { sourcesOf } from "./sources.js";
import { linkedRegions, linkedRegionsOf, typesAndVariables, type Contents } from "./statics.js";

export interface SnapshotOptions {
  readonly name?: string;
  /** For a heap, its module's file: that gives the static data, the stack and the types. */
  readonly module?: Bytes;
  /** More types to view the bytes as. */
  readonly types?: readonly Layout[];
  /** For a checker, the report whose findings to keep. By default, a new one. */
  readonly report?: CheckReport;
}

const described = new WeakMap<object, Contents[]>();

/**
 * A copy of the memory of a heap or a checker, with its blocks, types and findings.
 * @example saveSnapshot("run.linmem", takeSnapshot(heap, { module: bytes }));
 */
export function takeSnapshot(source: Heap | Checker, options: SnapshotOptions = {}): Snapshot {
  checkSource(source);
  const { module, types = [] } = options;
  types.forEach((type, index) => checkLayout(type, `types[${index}]`));
  const memory = new Uint8Array(source.memory.buffer).slice();
  const recording = recordingOf(source);
  const events = recording?.events();
  const dropped = recording?.dropped ?? 0;
  const notes = dropped ? [`The history leaves out the first ${count(dropped, "event")}.`] : [];

  if (source instanceof Heap) {
    const basics = { name: options.name ?? "heap", source: "heap", memory, findings: [] } as const;
    const parts = [heapContents(source), ...(module ? moduleContents(module) : [])];
    return assemble(basics, [...parts, { types, notes }], events);
  }
  const { findings, unchecked, modules } = options.report ?? source.report();
  const name = options.name ?? modules[0]?.module ?? "module";
  notes.push(
    ...unchecked.map(({ kinds, reason }) => `Not checked: ${kinds.join(", ")}: ${reason}.`),
  );
  const parts = [...checkerContents(source), { types, notes }];
  const known = { findings, roots: rootsOf(source), sources: sourcesOf(source, findings) };
  return assemble({ name, source: "checker", memory, ...known }, parts, events);
}

function heapContents(heap: Heap): Contents {
  const owned = heap.ledger.blocks.values();
  const inArenas = [...(recordingOf(heap)?.arenas.values() ?? [])].flat();
  return {
    regions: owned.flatMap((chunk): MemoryRegion[] => {
      const { address, size, request } = chunk;
      return request.cursor
        ? [{ kind: "arena", address, size, cursor: request.cursor(chunk) }]
        : [];
    }),
    blocks: [
      ...owned.filter(({ request }) => !request.cursor).map(describeOwned),
      ...inArenas.map(({ block }) => block),
    ],
  };
}

/** Reading a module costs more than the rest, and a program may take many snapshots. */
function moduleContents(module: Bytes): Contents[] {
  if (!described.has(module)) {
    const file = new WasmFile(module);
    described.set(module, [
      { regions: linkedRegionsOf(new Program(file)) },
      typesAndVariables(file),
    ]);
  }
  return described.get(module)!;
}

function checkerContents(checker: MemoryChecker): Contents[] {
  const stacks = checker.stacks().flatMap((stack): MemoryRegion[] => {
    const [low, { top, pointer }] = [stack.low(), stack];
    if (low === undefined || top <= low) return [];
    const cursor = Math.max(low, Math.min(pointer, top));
    return [{ kind: "stack", address: low, size: top - low, cursor }];
  });
  const modules = checker.tenants.map(({ code: { plan } }) => ({
    ...typesAndVariables(plan.outline.file),
    regions: linkedRegions(plan.outline, plan.stack).filter(
      ({ kind }) => kind === "static" || stacks.length === 0,
    ),
  }));
  return [{ regions: stacks, blocks: typedBlocksOf(checker) }, ...modules];
}
