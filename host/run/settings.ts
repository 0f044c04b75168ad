// The flags that `linmem check` and LINMEM_CHECK share.

import type { CheckOptions } from "../check/model.js";
import { checkOptions } from "../check/options.js";
import { CheckError, attempt } from "../errors.js";
import { claimOn } from "../files/outputs.js";
import { InputError, type parseArguments } from "../shell/command.js";
import { readText } from "../shell/files.js";
import { parseAllocators, type NamedAllocator } from "./allocator-flag.js";
import { SUPPRESSIONS, checkOutputFiles } from "./output-files.js";
import type { OutputFiles, Surroundings } from "./output-files.js";
import { isSourceMap } from "./source-map.js";
import { checkSuppression, knownSuppressions, readSuppressions } from "./suppression-file.js";

export const CHECK_FLAGS = {
  json: { type: "boolean" },
  output: { type: "string" },
  halt: { type: "boolean" },
  suppress: { type: "string", multiple: true },
  suppressions: { type: "string", multiple: true },
  "write-suppressions": { type: "string" },
  allocator: { type: "string", multiple: true },
  "no-leaks": { type: "boolean" },
  "all-callers": { type: "boolean" },
  quarantine: { type: "string" },
  "source-map": { type: "string" },
  profile: { type: "boolean" },
  pprof: { type: "string" },
  snapshot: { type: "string" },
} as const;

export const CHECK_HELP = `  --halt                    stop at the first finding
  --suppress KIND:PATTERN   hide findings whose stack has a matching function or file
  --suppressions FILE       the same, one to a line; # starts a comment
  --write-suppressions FILE
                            add to FILE what hides this run's findings
  --allocator [MODULE:]malloc=A,free=B
                            name the allocator's functions, by export, name or index
  --no-leaks                do not look for leaks
  --all-callers             record the JavaScript callers of every allocation
  --quarantine BYTES        how much freed memory is held back, such as 64M
  --source-map FILE         the module's source map, if it is not beside the module
  --profile                 hook only the allocator, and print a heap profile
  --pprof FILE              write the heap profile for pprof
  --snapshot FILE           save the memory at the end, for linmem inspect
  --json                    print one JSON document
  --output FILE             write that document to FILE`;

/** Plain data, so that it can be sent to a worker. */
export interface CheckSettings {
  readonly options: Pick<
    CheckOptions,
    "mode" | "halt" | "allCallers" | "quarantineBytes" | "suppressions"
  >;
  readonly allocators: readonly NamedAllocator[];
  readonly leaks: boolean;
  readonly json: boolean;
  readonly files: OutputFiles;
  readonly sourceMap?: { readonly path: string; readonly text: string };
}

type Flags = ReturnType<typeof parseArguments<typeof CHECK_FLAGS>>["values"];

export function readSettings(flags: Flags, surroundings: Surroundings): CheckSettings {
  const { suppress = [], suppressions = [], allocator = [], quarantine, json = false } = flags;
  const mapPath = flags["source-map"];
  const options = {
    mode: flags.profile ? "profile" : "check",
    halt: flags.halt,
    allCallers: flags["all-callers"],
    quarantineBytes: quarantine === undefined ? undefined : parseBytes(quarantine),
    suppressions: [
      ...suppress.map((text) => checkSuppression(text, "--suppress")),
      ...suppressions.flatMap(readSuppressions),
    ],
  } as const;
  const allocators = parseAllocators(allocator);
  checkFlag("--quarantine", { quarantineBytes: options.quarantineBytes });
  for (const { names } of allocators) checkFlag("--allocator", { allocator: names });

  const sourceMap = mapPath === undefined ? undefined : readSourceMap(mapPath);
  const inputs = [
    ...surroundings.inputs,
    ...claimOn(mapPath, "the file of --source-map"),
    ...suppressions.flatMap((path) => claimOn(path, SUPPRESSIONS)),
  ];
  const jsonStream = json ? surroundings.jsonStream : undefined;
  const files = checkOutputFiles(flags, { ...surroundings, inputs, jsonStream });
  checkNewSuppressions(flags);
  return { options, allocators, leaks: !flags["no-leaks"], json, files, sourceMap };
}

export function wantsProfile({ options, files }: CheckSettings): boolean {
  return options.mode === "profile" || files.profile !== undefined;
}

/** Holds what a flag's text was read as to the schema of the options. */
function checkFlag(flag: string, options: CheckOptions): void {
  const checked = attempt(CheckError, () => checkOptions(options));
  if (!checked.ok) throw new InputError(`${flag}: ${checked.error.message}`);
}

function parseBytes(text: string): number {
  const [, digits, unit = ""] = /^(\d+)(?:([KMG])i?)?B?$/i.exec(text) ?? [];
  if (!digits)
    throw new InputError(`--quarantine takes a number of bytes such as 4096 or 64M, not "${text}"`);
  return Number(digits) * 1024 ** ["", "K", "M", "G"].indexOf(unit.toUpperCase());
}

function checkNewSuppressions({ "write-suppressions": path, halt, profile }: Flags): void {
  if (path === undefined) return;
  if (halt || profile)
    throw new InputError(
      `--write-suppressions needs all of a run's findings, so leave out ${halt ? "--halt" : "--profile"}`,
    );
  // A file that holds anything else is not added to.
  knownSuppressions(path);
}

function readSourceMap(path: string): CheckSettings["sourceMap"] {
  const text = readText(path);
  if (!isSourceMap(text)) throw new InputError(`${path}: not a source map of version 3`);
  return { path, text };
}
