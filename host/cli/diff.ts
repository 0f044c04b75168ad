import type { Line } from "../lines.js";
import { count, show } from "../phrases.js";
import { InputError, Status, parseArguments } from "../shell/command.js";
import { blamingFile } from "../shell/files.js";
import { writeJson, writeLines } from "../shell/terminal.js";
import { heldBy } from "../snapshot/analysis/wording.js";
import { analyseHeap, diffBlocks, loadSnapshot } from "../snapshot/node.js";
import type { Growth, HeapAnalysis, HeapDiff } from "../snapshot/node.js";

const DEFAULT_TOP = 10;

export const help = `Usage: linmem diff <before> <after> [options]

Shows what grew between two snapshots, by allocation site and by type, largest first.

Options:
  --top N   how many rows of each to show (default ${DEFAULT_TOP})
  --json    print one JSON document, with every row and its stack`;

/** `heldBy` is the path to one of its blocks. */
type Row = Growth & { readonly heldBy?: string };

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArguments(args, {
    top: { type: "string" },
    json: { type: "boolean" },
  });
  const { top = String(DEFAULT_TOP) } = values;
  if (positionals.length !== 2) throw new InputError("diff takes two snapshots: before, and after");
  if (!/^[1-9]\d*$/.test(top))
    throw new InputError(`--top takes a number above 0, not ${show(top)}`);
  const { blocks: before } = await analyse(positionals[0]!);
  const after = await analyse(positionals[1]!);
  const diff = diffBlocks(before, after.blocks);

  // A path may be as long as the heap, so it is sought only for the first rows.
  const explained = (rows: readonly Growth[]): Row[] =>
    rows.map((row, index) =>
      index < Number(top) && row.bytes > 0
        ? { ...row, heldBy: heldBy(after.retentionOf(row.address!)!) }
        : row,
    );
  const [sites, types] = [explained(diff.sites), explained(diff.types)];
  if (values.json) writeJson({ ...diff, sites, types });
  else
    writeLines([
      summary(diff),
      ...table("site", sites, Number(top)),
      ...table("type", types, Number(top)),
    ]);
  return Status.fine;
}

async function analyse(path: string): Promise<HeapAnalysis> {
  return analyseHeap(await blamingFile(path, () => loadSnapshot(path)));
}

function summary({ before, after, sites, types, ...change }: HeapDiff): Line {
  const now = `${count(after.bytes, "byte")} in ${count(after.count, "block")}`;
  if (sites.length + types.length === 0) return [["bold", "No change:"], ` ${now}`];
  const was = `${count(before.bytes, "byte")} in ${count(before.count, "block")}`;
  return [["bold", `${signed(change.bytes)} bytes:`], ` from ${was} to ${now}`];
}

function table(title: string, rows: readonly Row[], top: number): Line[] {
  if (rows.length === 0) return [];
  const shown = rows.slice(0, top);
  const cells = [
    ["bytes", "blocks"],
    ...shown.map((row) => [signed(row.bytes), signed(row.count)]),
  ];
  const widths = [0, 1].map((column) =>
    cells.reduce((most, row) => Math.max(most, row[column]!.length), 0),
  );
  const [heading, ...numbers] = cells.map((row) =>
    row.map((cell, column) => cell.padStart(widths[column]! + 2)).join(""),
  );
  const indent = " ".repeat(heading!.length + 4);
  const lines = shown.flatMap((row, index): Line[] => [
    [
      [row.bytes > 0 ? "red" : "green", numbers[index]!],
      `  ${row.name}`,
      ["dim", row.inferred ? " (inferred)" : ""],
    ],
    ...(row.stack && row.heldBy ? [[["dim", indent + row.heldBy]] satisfies Line] : []),
  ]);
  const rest: Line[] =
    rows.length > top ? [[["dim", `  and ${rows.length - top} more; --top shows them`]]] : [];
  return [[], [["dim", `${heading}  ${title}`]], ...lines, ...rest];
}

function signed(amount: number): string {
  return amount > 0 ? `+${amount}` : String(amount);
}
