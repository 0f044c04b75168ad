import type { Line } from "../lines.js";
import { verify } from "../on-demand.js";
import { count } from "../phrases.js";
import { InputError, Status, parseArguments } from "../shell/command.js";
import { blamingFile, readInput } from "../shell/files.js";
import { writeJson, writeLines } from "../shell/terminal.js";
import { listDefinitions } from "../verify/definitions.js";
import type { TypeReport, VerifyReport } from "../verify/report.js";
import { importDefinitions } from "./definitions.js";
import { layoutJson, layoutLines } from "./layout-table.js";
import { HEADER_HELP, HEADER_OPTIONS, isHeader, readTypes } from "./type-source.js";

export const help = `Usage: linmem verify [module.wasm | header.h] [options]

Checks offsets and byte round-trips. Without a module, checks the built-in one.
Compile AssemblyScript with --transform linmem/probes. For a C or Rust module with
debug information, or a header, give your definitions with --types.

Options:
  --types FILE   hold the module to the layouts that FILE (.ts or .js) exports
  --json         print one JSON document

${HEADER_HELP}`;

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

  const module =
    path === undefined
      ? undefined
      : isHeader(path, values)
        ? await readTypes(path, values)
        : readInput(path);
  const { types } = values;
  const definitions =
    types === undefined
      ? undefined
      : await blamingFile(types, async () => listDefinitions(await importDefinitions(types)));
  const report = await blamingFile(path ?? "the built-in module", () =>
    verify(module, { definitions }),
  );

  if (values.json)
    writeJson({
      ...report,
      types: report.types.map(({ layout, ...results }) => ({ ...layoutJson(layout), ...results })),
    });
  else writeLines([...report.types.flatMap(typeLines), summary(report)]);
  return report.ok ? Status.fine : Status.found;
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

function summary({ ok, evidence, types }: VerifyReport): Line {
  const total = count(types.length, "type");
  if (!ok) {
    const failed = types.filter((type) => type.mismatches.length > 0);
    const found = count(failed.flatMap((type) => type.mismatches).length, "mismatch", "mismatches");
    return [["red", `${found} in ${failed.length} of ${total}.`]];
  }
  const how =
    evidence === "probes"
      ? "through WebAssembly, in both directions"
      : "against the layouts that the compiler recorded; no code was run";
  return [["green", `${total} verified`], ` ${how}.`];
}
