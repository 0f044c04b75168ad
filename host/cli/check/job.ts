// What `linmem check` is asked to run, read from its arguments and held against the module.

import { basename, join, posix } from "node:path";
import { WasmFile } from "../../binary/sections.js";
import { exportedParameters } from "../../binary/signatures.js";
import { nameOfType } from "../../binary/stand-ins.js";
import { STDOUT } from "../../files/destination.js";
import { claimOn } from "../../files/outputs.js";
import { count } from "../../phrases.js";
import { allocatorFor, type AllocatorNames } from "../../run/allocator-flag.js";
import { CHECK_FLAGS, readSettings, type CheckSettings } from "../../run/settings.js";
import { findSourceMap } from "../../run/source-map.js";
import { InputError, parseArguments } from "../../shell/command.js";
import { blamingFile, isDirectory, readModule } from "../../shell/files.js";

const LISTED_EXPORTS = 12;

/** All that a WASI program may know of the outside. */
export interface Grants {
  readonly args: string[];
  readonly env: Record<string, string>;
  /** Directories, by the path that the program sees. */
  readonly preopens: Record<string, string>;
}

export interface Invocation {
  readonly name: string;
  readonly args: readonly (number | bigint)[];
}

export interface Job {
  readonly path: string;
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly sourceMap?: string;
  readonly allocator?: AllocatorNames;
  readonly settings: CheckSettings;
  readonly grants: Grants;
  /** Without this, the module is a command. */
  readonly invoke?: Invocation;
}

export async function readJob(args: string[]): Promise<Job> {
  const divider = args.includes("--") ? args.indexOf("--") : args.length;
  const words = args.slice(divider + 1);
  const { values, positionals } = parseArguments(args.slice(0, divider), {
    ...CHECK_FLAGS,
    invoke: { type: "string" },
    dir: { type: "string", multiple: true },
    env: { type: "string", multiple: true },
  });
  const [path, extra] = positionals;
  if (path === undefined) throw new InputError("check takes a module: linmem check module.wasm");
  if (extra !== undefined)
    throw new InputError(
      `check takes one module, and "${extra}" is a second; the program's arguments go after --`,
    );

  const preopens = Object.fromEntries((values.dir ?? []).map(grantDirectory));
  const settings = readSettings(values, {
    inputs: claimOn(path, "the module"),
    words: [...words, ...words.flatMap((word) => pathsOnHost(word, preopens))],
    jsonStream: STDOUT,
  });
  const grants = {
    args: [basename(path), ...(values.invoke === undefined ? words : [])],
    env: Object.fromEntries((values.env ?? []).flatMap(grantVariable)),
    preopens,
  };
  const bytes = readModule(path);
  return blamingFile(path, () => {
    const file = new WasmFile(bytes);
    if (file.custom("dylink.0"))
      throw new InputError(
        `${path}: it is linked when it is loaded, so run its own loader with node --import linmem/register`,
      );
    const sourceMap = settings.sourceMap?.text ?? findSourceMap(file, path);
    return {
      path,
      bytes,
      sourceMap,
      allocator: allocatorOf(settings, path, bytes),
      settings,
      grants,
      invoke: entryOf(file, values.invoke, words),
    };
  });
}

function allocatorOf(
  { allocators }: CheckSettings,
  path: string,
  bytes: Uint8Array,
): Job["allocator"] {
  const given = allocatorFor(allocators, basename(path), bytes);
  const stray = allocators.find((each) => each.module !== undefined && each !== given);
  if (stray) throw new InputError(`--allocator is for ${stray.module}, but the module is ${path}`);
  return given?.names;
}

function grantVariable(text: string): [name: string, value: string][] {
  const [, name, value = process.env[text]] = /^([^=]+)(?:=(.*))?$/s.exec(text) ?? [];
  if (!name) throw new InputError(`--env takes NAME or NAME=VALUE, not "${text}"`);
  return value === undefined ? [] : [[name, value]];
}

function grantDirectory(text: string): [seenAs: string, directory: string] {
  const [directory = "", seenAs] = text.split("::");
  if (!isDirectory(directory)) throw new InputError(`--dir ${directory}: no such directory`);
  return [seenAs || directory, directory];
}

/** The files that a path of the program's may mean. Its working directory is its root. */
function pathsOnHost(path: string, preopens: Readonly<Record<string, string>>): string[] {
  return Object.entries(preopens).flatMap(([seenAs, directory]) => {
    const inner = posix.relative(posix.resolve("/", seenAs), posix.resolve("/", path));
    return inner.split("/")[0] === ".." ? [] : [join(directory, inner)];
  });
}

function entryOf(file: WasmFile, name: string | undefined, words: string[]): Job["invoke"] {
  const exported = exportedParameters(file);
  const types = exported.get(name ?? "_start")?.map((code) => nameOfType(code) ?? "a reference");
  if (!types) {
    const problem =
      name === undefined
        ? "the module is not a command, as it has no _start: name an export with --invoke"
        : `the module exports no function called "${name}"`;
    throw new InputError(`${problem}; it has ${listed([...exported.keys()])}`);
  }
  if (name === undefined) return undefined;
  if (types.length !== words.length)
    throw new InputError(
      `${name}(${types.join(", ")}) takes ${count(types.length, "argument")} after --, not ${words.length}`,
    );
  return { name, args: types.map((type, index) => parseValue(words[index]!, type)) };
}

function listed(names: readonly string[]): string {
  const others = names.length - LISTED_EXPORTS;
  const shown = names.slice(0, LISTED_EXPORTS).join(", ") || "no functions";
  return others > 0 ? `${shown} and ${others} more` : shown;
}

function parseValue(word: string, type: string): number | bigint {
  switch (type) {
    case "i32":
      return Number(parseInteger(word, 32));
    case "i64":
      return parseInteger(word, 64);
    case "f32":
    case "f64":
      if (word.trim() !== "" && (word === "NaN" || !Number.isNaN(Number(word))))
        return Number(word);
      throw new InputError(`"${word}" is not a number, as an ${type} must be`);
    default:
      throw new InputError(`--invoke passes only numbers, and the export takes ${type}`);
  }
}

/** WebAssembly's integers have no sign, so either range will do. */
function parseInteger(word: string, bits: number): bigint {
  const [, sign, digits] = /^([+-]?)(\d+|0x[\da-f]+)$/i.exec(word) ?? [];
  if (!digits) throw new InputError(`"${word}" is not an integer, as an i${bits} must be`);
  const value = sign === "-" ? -BigInt(digits) : BigInt(digits);
  if (value !== BigInt.asIntN(bits, value) && value !== BigInt.asUintN(bits, value))
    throw new InputError(`${word} does not fit an i${bits}`);
  return value;
}
