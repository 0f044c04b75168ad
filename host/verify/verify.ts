import { declarationsOf } from "../binary/declarations.js";
import { LAYOUT_SECTION } from "../binary/layout-section.js";
import { layoutsOf, type Layouts } from "../binary/layouts.js";
import { decodeProbes } from "../binary/probe-section.js";
import { WasmFile } from "../binary/sections.js";
import { ModuleError } from "../errors.js";
import { declarationsBehind } from "../layout/declarations.js";
import { isLayout, isRecord, type Layout } from "../layout/model.js";
import type { Bytes } from "../memory/values/bytes.js";
import { count } from "../phrases.js";
import { NOT_DECLARED, listClaims, verifyClaims } from "./claims.js";
import { compareLayouts } from "./compare.js";
import { namesFor } from "./counterparts.js";
import { listDefinitions, typesByName, type Definitions } from "./definitions.js";
import { observeLayout, probeType, type Probed } from "./probe-type.js";
import { instantiateProbes } from "./probed-module.js";
import { mismatch, type Mismatch, type TypeReport, type VerifyReport } from "./report.js";

export interface VerifyOptions {
  /** Your own definitions, matched to the module's types and functions by name. */
  readonly definitions?: Definitions;
}

/** What a module says of its types, by name. */
interface Evidence {
  readonly layouts: ReadonlyMap<string, Layout>;
  readonly probes: ReadonlyMap<string, Probed>;
  /** AssemblyScript records an enum only where a class has a field of it. */
  readonly hasAllEnums: boolean;
}

export async function verifyModule(
  source: Bytes | Layouts,
  options: VerifyOptions = {},
): Promise<VerifyReport> {
  const definitions = options.definitions && listDefinitions(options.definitions);
  const claims = listClaims(options.definitions);
  const file = isLayouts(source) ? undefined : new WasmFile(source);
  const verifyTypes = async (): Promise<VerifyReport> =>
    file ? verifyFile(definitions, file) : verifyLayouts(definitions, source as Layouts, true);
  if (claims.length === 0) return verifyTypes();

  const declared = file
    ? declarationsOf(file, { unexported: true })
    : await declarationsBehind(source)?.();
  const { signatures, unchecked } = verifyClaims(claims, declared?.items ?? []);
  const { evidence, types } = await verifyTypes().catch((error: unknown) => {
    if (!(error instanceof ModuleError && error.code === "NO_LAYOUTS")) throw error;
    return verifyLayouts(definitions, {}, true);
  });
  // Bindings hold all of a header's types, and a module only those that its code uses.
  const isLeftOut = ({ mismatches: [first] }: TypeReport): boolean =>
    !!file &&
    first?.kind === "missing" &&
    !first.field &&
    claims.some((claim) => claim.isOfLibrary);
  const compared = types.filter((type) => !isLeftOut(type));
  if (compared.length + signatures.length === 0) {
    const names = claims.slice(0, 3).map(({ name }) => name);
    const message = `the compiler has a record of none of the definitions, such as ${names.join(", ")}`;
    throw new ModuleError("NO_LAYOUTS", message);
  }
  return {
    ok: [...compared, ...signatures].every(({ mismatches }) => mismatches.length === 0),
    evidence,
    types: compared,
    signatures,
    unchecked: [
      ...types.filter(isLeftOut).map(({ name }) => ({ name, reason: NOT_DECLARED })),
      ...unchecked,
    ],
  };
}

async function verifyFile(
  definitions: readonly Layout[] | undefined,
  file: WasmFile,
): Promise<VerifyReport> {
  const probedTypes = decodeProbes(file);
  if (!probedTypes)
    return verifyLayouts(definitions, layoutsOf(file), !file.custom(LAYOUT_SECTION));

  const recorded = Object.values(layoutsOf(file));
  const module = await instantiateProbes(file);
  const probes = new Map(probedTypes.map((type, index) => [type.name, { module, index, type }]));
  const evidence = { layouts: typesByName(recorded), probes, hasAllEnums: false };
  const defined = verifyDefinitions(definitions ?? [], evidence);
  const covered = new Set(defined.map(({ counterpart }) => counterpart));
  const rest = recorded.filter(({ name }) => !covered.has(name));
  if (defined.length + rest.length === 0)
    throw new ModuleError("NO_LAYOUTS", "the module has no @reprC class to verify");
  return summarize("probes", [
    ...defined.map(({ report }) => report),
    ...rest.map((layout) => verifyType(layout, layout.name, evidence)),
  ]);
}

function isLayouts(source: Bytes | Layouts): source is Layouts {
  const values: unknown[] =
    typeof source === "object" && source && !ArrayBuffer.isView(source)
      ? Object.values(source)
      : [];
  return (values.length > 0 || !!declarationsBehind(source)) && values.every(isLayout);
}

/** Holds definitions to layouts that a compiler recorded. */
function verifyLayouts(
  definitions: readonly Layout[] | undefined,
  recorded: Layouts,
  hasAllEnums: boolean,
): VerifyReport {
  if (!definitions) {
    const message =
      "there is nothing to hold its layouts to: give your definitions (--types), or compile AssemblyScript with --transform linmem/probes";
    throw new ModuleError("NO_PROBES", message);
  }
  const layouts = new Map([...typesByName(Object.values(recorded)), ...Object.entries(recorded)]);
  const verified = verifyDefinitions(definitions, { layouts, probes: new Map(), hasAllEnums });
  return summarize(
    "layouts",
    verified.map(({ report }) => report),
  );
}

/** Each with the name of the module's type that it was held to. */
function verifyDefinitions(
  definitions: readonly Layout[],
  evidence: Evidence,
): { report: TypeReport; counterpart: string }[] {
  const available = new Set([...evidence.layouts.keys(), ...evidence.probes.keys()]);
  const uses = new Map<string, number>();
  for (const { name } of definitions) uses.set(name, (uses.get(name) ?? 0) + 1);
  const mayOmitEnums = !evidence.hasAllEnums && definitions.some(({ kind }) => kind !== "enum");

  return definitions.flatMap((layout) => {
    const names = namesFor(layout.name, available, uses.get(layout.name)! > 1);
    if (names.length === 0 && layout.kind === "enum" && mayOmitEnums) return [];
    const attempts = (names.length > 0 ? names : [layout.name]).map((counterpart) => ({
      counterpart,
      report: verifyType(layout, counterpart, evidence),
    }));
    return attempts.find(({ report }) => report.mismatches.length === 0) ?? attempts[0]!;
  });
}

function verifyType(
  layout: Layout,
  counterpart: string,
  { layouts, probes }: Evidence,
): TypeReport {
  const [recorded, probed] = [layouts.get(counterpart), probes.get(counterpart)];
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
