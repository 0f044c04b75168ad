import { basename } from "node:path";
import { emitBindings } from "../codegen/bindings/index.js";
import { STDERR } from "../files/destination.js";
import { claimOn } from "../files/outputs.js";
import type { Declaration } from "../layout/declarations.js";
import { count } from "../phrases.js";
import { InputError, Status, parseArguments } from "../shell/command.js";
import { blamingFile, checkOutput, isFile, readText, writeOutput } from "../shell/files.js";
import { writeLines, writeText } from "../shell/terminal.js";
import { readDeclared } from "./declared.js";
import { HEADER_HELP, HEADER_OPTIONS } from "./type-source.js";

export const help = `Usage: linmem bindings <header.h… | module.wasm> [options]

Writes one TypeScript module with a library's functions, types, constants and variables.
A header works against any build. A module needs debug information, or linmem/transform.

Options:
  -o FILE, --out FILE   write it there, and not to standard output
  --check [FILE]        write nothing, and fail if FILE (or that of --out) is stale
  --only NAMES          only these names, and the types that they need: png_*,VERSION
  --exclude NAMES       not these names

${HEADER_HELP}`;

const OPTIONS = {
  out: { type: "string", short: "o" },
  check: { type: "boolean" },
  only: { type: "string", multiple: true },
  exclude: { type: "string", multiple: true },
  ...HEADER_OPTIONS,
} as const;

export async function run(args: string[]): Promise<Status> {
  const { values, positionals } = parseArguments(args, OPTIONS);
  const named = positionals.find((path) => /\.[cm]?ts$/.test(path));
  if (named !== undefined && (!values.check || values.out !== undefined))
    throw new InputError(`${named} is no header or module: the output goes after --out`);
  const out = values.out ?? named;
  const paths = positionals.filter((path) => path !== named);
  if (paths.length === 0) throw new InputError("bindings takes headers or a module; see --help");
  if (values.check && out === undefined)
    throw new InputError("--check needs the file to compare with, as in --check lib.ts");
  const inputs = paths.flatMap((path) => claimOn(path, "what the bindings are made from"));
  if (out !== undefined && !values.check) checkOutput("--out", out, "bindings", inputs);

  const declarations = await readDeclared(paths, values);
  const listed = (lists: string[] = []): string[] =>
    lists.flatMap((list) => list.split(",").map((name) => name.trim())).filter(Boolean);
  const { text, items } = await blamingFile(paths.join(", "), () =>
    emitBindings(declarations, {
      sources: paths.map((path) => basename(path)),
      only: listed(values.only),
      exclude: listed(values.exclude),
    }),
  );
  if (items.length === 0) throw new InputError(`${paths.join(", ")}: there is nothing to bind`);
  if (values.check) return check(out!, text);
  if (out === undefined) writeText(text);
  else writeOutput(out, "bindings", [text]);
  writeLines([[["dim", summary(items, declarations.target)]]], STDERR);
  return Status.fine;
}

/** Git may have changed the ends of the lines. */
function check(path: string, text: string): Status {
  const wanted = text.split("\n");
  const found = isFile(path) ? readText(path).split(/\r?\n/) : undefined;
  const lines = Math.max(wanted.length, found?.length ?? 0);
  let line = 0;
  while (line < lines && found?.[line] === wanted[line]) line++;
  if (line === lines) {
    writeLines([[["green", "ok"], ` ${path} is up to date`]]);
    return Status.fine;
  }
  const shown = (text: string | undefined): string => text?.trim() ?? "(the end of the file)";
  const difference = found && [
    [`  line ${line + 1} is:    ${shown(found[line])}`],
    [`  ${"and would be:".padEnd(`line ${line + 1} is:   `.length)} ${shown(wanted[line])}`],
  ];
  writeLines([
    [["red", `${path} is ${found ? "stale" : "missing"}`], `: write it again with --out ${path}`],
    ...(difference ?? []),
  ]);
  return Status.found;
}

function summary(items: readonly Declaration[], target: string): string {
  const countOf = (kind: Declaration["kind"]): number =>
    new Set(items.filter((item) => item.kind === kind).map(({ name }) => name)).size;
  const kinds = (["function", "type", "constant", "variable"] as const).filter(countOf);
  const bound = kinds.map((kind) => count(countOf(kind), kind)).join(", ") || "nothing";
  const unbound = countOf("unbound");
  const rest = unbound > 0 ? ` ${unbound} not bound: the end of the file says why.` : "";
  return `Bound ${bound}, for ${target}.${rest}`;
}
