// The files that a checked run leaves: their flags, and the names that threads and test files use.

import { readdirSync } from "node:fs";
import { extname, join, sep } from "node:path";
import { STDERR, STDIN, anchored } from "../files/destination.js";
import { claimOn, type Claim, type OutputKind } from "../files/outputs.js";
import { checkOutput, isDirectory } from "../shell/files.js";

const FLAGS = {
  report: "output",
  profile: "pprof",
  snapshot: "snapshot",
  suppressions: "write-suppressions",
} as const satisfies Partial<Record<OutputKind, string>>;

export const SUPPRESSIONS = "the file of --suppressions";

type RunOutput = keyof typeof FLAGS;
type OutputFlags = Partial<Record<(typeof FLAGS)[RunOutput], string>>;

export interface OutputFile {
  /** From the root, since the program may change directory. */
  readonly path: string;
  /** False for a pipe, a device or a descriptor, which all threads and test files share. */
  readonly isReplaced: boolean;
}

/** Plain data, so that it can be sent to a worker. */
export type OutputFiles = Readonly<Partial<Record<RunOutput, OutputFile>>>;

/** What a run has to do with, apart from the files in its flags. */
export interface Surroundings {
  readonly inputs: readonly Claim[];
  /** The program's arguments. Any of them may name a file that it reads. */
  readonly words: readonly string[];
  /** The descriptor that `--json` prints to. */
  readonly jsonStream?: number;
}

/** Throws an `InputError` unless each can be written, and with no harm to another file. */
export function checkOutputFiles(
  flags: OutputFlags,
  { inputs, words, jsonStream }: Surroundings,
): OutputFiles {
  const kinds = (Object.keys(FLAGS) as RunOutput[]).filter(
    (kind) => flags[FLAGS[kind]] !== undefined,
  );
  if (kinds.length === 0) return {};
  const read = [
    ...inputs,
    ...claimOn(STDIN, "the program's standard input"),
    ...words.flatMap((word) => claimOn(word, "one of the program's arguments")),
  ];
  const printed = [STDERR, jsonStream].flatMap((to) => claimOn(to, "where the report is printed"));
  const written: Claim[] = [];
  const files = kinds.map((kind): [RunOutput, OutputFile] => {
    const path = flags[FLAGS[kind]]!;
    // Text in the middle would make a snapshot or a profile unreadable.
    const taken = kind === "snapshot" || kind === "profile" ? [...written, ...printed] : written;
    // The file of suppressions that is added to is often the one that is read.
    const kept = kind === "suppressions" ? read.filter(({ role }) => role !== SUPPRESSIONS) : read;
    const approved = checkOutput(`--${FLAGS[kind]}`, path, kind, kept, taken);
    if (approved.claim) written.push(approved.claim);
    const isReplaced = approved.kind === "file";
    return [kind, { path: isReplaced ? anchored(path) : approved.path, isReplaced }];
  });
  return Object.fromEntries(files);
}

/** Threads and test files share their flags, and must not overwrite each other's results. */
export function ownFiles(files: OutputFiles, rename: (path: string) => string): OutputFiles {
  const own = (file: OutputFile | undefined): OutputFile | undefined =>
    file?.isReplaced ? { ...file, path: rename(file.path) } : file;
  const { report, profile, snapshot } = files;
  return { ...files, report: own(report), profile: own(profile), snapshot: own(snapshot) };
}

/**
 * `report.json` for `test/a.test.js` is `report.test-a.test.js.json`. If there is also a
 * `test-a.test.js`, the later of the two in alphabetical order gets `~2` after its name.
 */
export function pathForTestFile(path: string, testFile: string, directory: string): string {
  const extension = extname(path);
  const stem = path.slice(0, path.length - extension.length);
  const flat = flatten(testFile);
  const rank = filesFlattenedTo(flat, directory).sort().indexOf(testFile) + 1;
  return `${stem}.${flat}${rank > 1 ? `~${rank}` : ""}${extension}`;
}

function flatten(path: string): string {
  return path.replace(/[\\/:]/g, "-");
}

function filesFlattenedTo(flat: string, directory: string): string[] {
  return namesIn(directory).flatMap((name) => {
    const inner = join(directory, name);
    if (flatten(name) === flat) return name;
    if (!flat.startsWith(`${flatten(name)}-`) || !isDirectory(inner)) return [];
    return filesFlattenedTo(flat.slice(name.length + 1), inner).map((rest) => name + sep + rest);
  });
}

function namesIn(directory: string): string[] {
  try {
    return readdirSync(directory);
  } catch {
    // The runner can have found no test in a directory that cannot be listed.
    return [];
  }
}
