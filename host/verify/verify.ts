import { layoutsOf, type Layouts } from "../binary/layouts.js";
import { decodeProbes } from "../binary/probe-section.js";
import { WasmFile } from "../binary/sections.js";
import { ModuleError } from "../errors.js";
import { isLayout, isRecord, type Layout } from "../layout/model.js";
import type { Bytes } from "../memory/bytes.js";
import { count } from "../phrases.js";
import { compareLayouts } from "./compare.js";
import { listDefinitions, typesByName, type Definitions } from "./definitions.js";
import { observeLayout, probeType, type Probed } from "./probe-type.js";
import { instantiateProbes } from "./probed-module.js";
import { mismatch, type Mismatch, type TypeReport, type VerifyReport } from "./report.js";

export interface VerifyOptions {
  /** Your own definitions, matched to the module's types by name. */
  readonly definitions?: Definitions;
}

export async function verifyModule(
  source: Bytes | Layouts,
  options: VerifyOptions = {},
): Promise<VerifyReport> {
  const definitions = options.definitions && listDefinitions(options.definitions);
  if (isLayouts(source)) return verifyLayouts(definitions, source);
  const file = new WasmFile(source);
  const probedTypes = decodeProbes(file);
  if (!probedTypes) return verifyLayouts(definitions, layoutsOf(file));

  const recorded = Object.values(layoutsOf(file));
  const module = await instantiateProbes(file);
  const probes = new Map(probedTypes.map((type, index) => [type.name, { module, index, type }]));
  const defined = new Set(definitions?.map((type) => type.name));
  const subjects = [...(definitions ?? []), ...recorded.filter((type) => !defined.has(type.name))];
  if (subjects.length === 0)
    throw new ModuleError("NO_LAYOUTS", "the module has no @reprC class to verify");
  const own = typesByName(recorded);
  return summarize(
    "probes",
    subjects.map((layout) => verifyType(layout, own.get(layout.name), probes.get(layout.name))),
  );
}

function isLayouts(source: Bytes | Layouts): source is Layouts {
  const values: unknown[] =
    typeof source === "object" && source && !ArrayBuffer.isView(source)
      ? Object.values(source)
      : [];
  return values.length > 0 && values.every(isLayout);
}

/** Holds definitions to layouts that a compiler recorded. */
function verifyLayouts(
  definitions: readonly Layout[] | undefined,
  recorded: Layouts,
): VerifyReport {
  if (!definitions) {
    const message =
      "there is nothing to hold its layouts to: give your definitions (--types), or compile AssemblyScript with --transform linmem/probes";
    throw new ModuleError("NO_PROBES", message);
  }
  const nested = typesByName(Object.values(recorded));
  const find = (name: string): Layout | undefined =>
    Object.hasOwn(recorded, name) ? recorded[name] : nested.get(name);
  return summarize(
    "layouts",
    definitions.map((layout) => verifyType(layout, find(layout.name))),
  );
}

function verifyType(layout: Layout, recorded: Layout | undefined, probed?: Probed): TypeReport {
  const { name } = layout;
  const unprobed = { name, layout, probedFields: 0, roundTrips: 0 };
  const own = probed && !probed.type.isReprC ? observeLayout(probed) : recorded;
  if (!own)
    return {
      ...unprobed,
      mismatches: [mismatch("missing", { type: name }, count(layout.size, "byte"), "")],
    };

  const compared = compareLayouts(layout, own);
  if (!probed || !isRecord(layout)) return { ...unprobed, mismatches: compared };
  const results = probeType(probed, layout, own);
  const isNew = (found: Mismatch): boolean => !compared.some((known) => explains(known, found));
  return {
    name,
    layout,
    ...results,
    mismatches: [...compared, ...results.mismatches.filter(isNew)],
  };
}

/** A field that is in the wrong place puts all within it in the wrong place too. */
function explains(known: Mismatch, found: Mismatch): boolean {
  if (!known.field || !found.field) return known.field === found.field && known.kind === found.kind;
  return (
    found.field.startsWith(known.field) && /^([.[]|$)/.test(found.field.slice(known.field.length))
  );
}

function summarize(evidence: VerifyReport["evidence"], types: TypeReport[]): VerifyReport {
  return { ok: types.every((type) => type.mismatches.length === 0), evidence, types };
}
