import { toLayouts, type Layouts } from "../binary/layouts.js";
import { hasClaims } from "../layout/claims.js";
import { withDeclarations } from "../layout/declarations.js";
import type { Layout } from "../layout/model.js";
import type { Line } from "../lines.js";
import { verify } from "../on-demand.js";
import { count } from "../phrases.js";
import { InputError, Status, parseArguments } from "../shell/command.js";
import { blamingFile, readModule } from "../shell/files.js";
import { writeJson, writeLines } from "../shell/terminal.js";
import { listDefinitions } from "../verify/definitions.js";
import type { TypeReport, VerifyReport } from "../verify/report.js";
import { readDeclared } from "./declared.js";
import { importDefinitions } from "./definitions.js";
import { layoutJson, layoutLines } from "./layout-table.js";
import { HEADER_HELP, HEADER_OPTIONS, isHeader, readTypes } from "./type-source.js";

export const help = `Usage: linmem verify [module.wasm | header.h] [options]

Checks offsets and byte round-trips. Without a module, checks the built-in one.
Compile AssemblyScript with --transform linmem/probes. For a C or Rust module with
debug information, or a header, give your definitions with --types.

Options:
  --types FILE   hold the module to what FILE (.ts or .js) exports: layouts, bound
                 functions, and the connect of bindings
  --json         print one JSON document

${HEADER_HELP}`;

const MAX_NAMED = 8;

export async function run(args: string[]): Promise<Status> {
  const { values, positionals } = parseArguments(args, {
    types: { type: "string" },
    json: { type: "boolean" },
    ...HEADER_OPTIONS,
  });
  const [path, extra] = positionals;
  if (extra !== undefined)
    throw new InputError(
      `verify takes one module, and "${extra}" is a second; definitions go after --types`,
    );

  const header = path !== undefined && isHeader(path, values) ? path : undefined;
  const bytes = path === undefined || header ? undefined : readModule(path);
  const { types } = values;
  const definitions =
    types === undefined
      ? undefined
      : await blamingFile(types, async () => {
          const exports = await importDefinitions(types);
          listDefinitions(exports);
          return exports;
        });
  const hasSignatures = Object.values(definitions ?? {}).some(hasClaims);
  const module =
    header === undefined ? bytes : await (hasSignatures ? readAll : readTypes)(header, values);
  const report = await blamingFile(path ?? "the built-in module", () =>
    verify(module, { definitions }),
  );

  if (values.json)
    writeJson({
      ...report,
      types: report.types.map(({ layout, ...results }) => ({ ...layoutJson(layout), ...results })),
    });
  else writeLines([...report.types.flatMap(typeLines), ...signatureLines(report), summary(report)]);
  return report.ok ? Status.fine : Status.found;
}

/** Unlike `readTypes`, it does not mind a header that has only functions. */
async function readAll(path: string, given: Parameters<typeof readTypes>[1]): Promise<Layouts> {
  const declared = await readDeclared([path], given);
  const types = declared.items.flatMap((item): [string, Layout][] =>
    item.kind === "type" ? [[item.name, item.type]] : [],
  );
  return withDeclarations(toLayouts(types), () => Promise.resolve(declared));
}

function signatureLines({ signatures = [], unchecked = [] }: VerifyReport): Line[] {
  const names = unchecked.slice(0, MAX_NAMED).map(({ name }) => name);
  const more = unchecked.length > MAX_NAMED ? ` and ${unchecked.length - MAX_NAMED} more` : "";
  const lines = signatures
    .flatMap(({ mismatches }) => mismatches)
    .map(({ message }): Line => [["red", "MISMATCH"], ` ${message}`]);
  if (names.length > 0)
    lines.push([
      ["yellow", "Not checked"],
      `, with nothing to compare: ${names.join(", ")}${more}.`,
    ]);
  return lines.length > 0 ? [...lines, []] : [];
}

function typeLines({ layout, probedFields, roundTrips, mismatches }: TypeReport): Line[] {
  const checked =
    probedFields > 0
      ? `${count(probedFields, "offset")} and ${count(roundTrips, "round-trip")}`
      : "matches the module";
  const verdicts: Line[] = mismatches.map(({ message }) => [
    "  ",
    ["red", "MISMATCH"],
    ` ${message}`,
  ]);
  if (verdicts.length === 0) verdicts.push(["  ", ["green", "ok"], ` ${checked}`]);
  return [...layoutLines(layout), ...verdicts, []];
}

function summary({ ok, evidence, types, signatures = [] }: VerifyReport): Line {
  const total = [
    ...(types.length > 0 || signatures.length === 0 ? [count(types.length, "type")] : []),
    ...(signatures.length > 0 ? [count(signatures.length, "signature")] : []),
  ].join(" and ");
  if (!ok) {
    const failed = [...types, ...signatures].filter((type) => type.mismatches.length > 0);
    const found = count(failed.flatMap((type) => type.mismatches).length, "mismatch", "mismatches");
    return [["red", `${found} in ${failed.length} of ${total}.`]];
  }
  const how =
    evidence === "probes"
      ? "through WebAssembly, in both directions"
      : "against the layouts that the compiler recorded; no code was run";
  return [["green", `${total} verified`], ` ${how}.`];
}
