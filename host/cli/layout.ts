import { isBuiltIn } from "../binary/dwarf/type-names.js";
import type { Layouts } from "../binary/layouts.js";
import { isRecord, type Layout } from "../layout/model.js";
import { smallerOrder } from "../layout/reorder.js";
import { rowsOf } from "../layout/rows.js";
import type { Line } from "../lines.js";
import { count } from "../phrases.js";
import { InputError, Status, parseArguments } from "../shell/command.js";
import { writeJson, writeLines, writeText } from "../shell/terminal.js";
import { layoutJson, layoutLines } from "./layout-table.js";
import {
  HEADER_HELP,
  HEADER_OPTIONS,
  hasHeaderExtension,
  readHeaderTypes,
  readTypes,
} from "./type-source.js";

export const help = `Usage: linmem layout <module.wasm | header.h…> [Type…] [options]

Shows offsets, sizes, holes and tail padding, and a field order that would be smaller.
A module needs debug information, or linmem/transform. A header may be C or C++.

Options:
  --emit ts|c|as   write TypeScript definitions, a C header or @reprC classes
  --all            include the types of Rust's and C++'s own libraries
  --json           print one JSON document

${HEADER_HELP}`;

const OPTIONS = {
  emit: { type: "string" },
  all: { type: "boolean" },
  json: { type: "boolean" },
  ...HEADER_OPTIONS,
} as const;
const LANGUAGES = ["ts", "c", "as"] as const;
const MAX_SUGGESTIONS = 8;

export async function run(args: string[]): Promise<Status> {
  const { values, positionals } = parseArguments(args, OPTIONS);
  const [first, ...rest] = positionals;
  if (first === undefined) throw new InputError("layout takes a module or a header; see --help");
  const language = LANGUAGES.find((each) => each === values.emit);
  if (values.emit !== undefined && !language)
    throw new InputError(`--emit takes ts, c or as, not "${values.emit}"`);
  if (language && values.json)
    throw new InputError("--emit and --json both write to standard output: give one of them");

  const headers = positionals.filter(hasHeaderExtension);
  if (headers.length > 0 && headers[0] !== first)
    throw new InputError(
      `layout takes one module or some headers, not both ${first} and ${headers[0]}`,
    );
  const names = rest.filter((each) => !hasHeaderExtension(each));
  const path = headers.join(" with ") || first;
  const { layouts, target } =
    headers.length > 0
      ? await readHeaderTypes(headers, values)
      : { layouts: await readTypes(first, values), target: undefined };
  const chosen =
    names.length > 0 ? names.map((name) => findType(layouts, name, path)) : Object.values(layouts);
  const types = [...new Set(chosen)].filter(
    (type) => names.length > 0 || values.all || !isBuiltIn(type.name),
  );
  if (types.length === 0) {
    throw new InputError(
      Object.keys(layouts).length > 0
        ? `${path} has only its language's own types; --all shows them`
        : `${path} has no types`,
    );
  }

  if (language) {
    const { emit } = await import("../codegen/index.js");
    writeText((target ? `// Target: ${target}\n` : "") + emit(language, types));
  } else if (values.json)
    writeJson({
      target,
      types: types.map((type) => ({ ...layoutJson(type), ...orderJson(type) })),
    });
  else writeLines(tableLines(types, target));
  return Status.fine;
}

function tableLines(types: readonly Layout[], target: string | undefined): Line[] {
  const blocks = types.map((type) => [...layoutLines(type), ...adviceLines(type)]);
  if (target) blocks.unshift([[["dim", `Target: ${target}`]]]);
  return blocks.flatMap((block, index) => (index > 0 ? [[], ...block] : block));
}

function findType(layouts: Layouts, given: string, path: string): Layout {
  const name = given.replace(/^(struct|union|enum)\s+/, "");
  const type = layouts[name];
  if (type) return type;
  const own = Object.keys(layouts).filter((each) => !isBuiltIn(each));
  const similar = own.filter((each) => each.toLowerCase().includes(name.toLowerCase()));
  const offered = similar.length > 0 ? similar : own;
  const list =
    offered.slice(0, MAX_SUGGESTIONS).join(", ") + (offered.length > MAX_SUGGESTIONS ? ", …" : "");
  throw new InputError(`${path} has no type ${name}${list && `; it has ${list}`}`);
}

function adviceLines(type: Layout): Line[] {
  if (!isRecord(type)) return [];
  const unusedBits = rowsOf(type.fields, type.size).reduce(
    (sum, row) => sum + (row.kind === "field" ? 0 : row.bitCount),
    0,
  );
  if (unusedBits === 0) return [];
  const unused = unusedBits % 8 === 0 ? count(unusedBits / 8, "byte") : count(unusedBits, "bit");
  const order = smallerOrder(type);
  const names = order?.fields.map((field) => field.name || "(anonymous)").join(", ");
  return [
    [
      ["dim", `  ${unused} unused.`],
      order ? ["green", ` It would take ${count(order.size, "byte")} in the order ${names}.`] : "",
    ],
  ];
}

function orderJson(type: Layout): object {
  const order = isRecord(type) ? smallerOrder(type) : undefined;
  return order
    ? { smaller: { size: order.size, order: order.fields.map((field) => field.name) } }
    : {};
}
