// Compiles AssemblyScript in this process, against the package as a user's project sees it.

import { existsSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { instantiate } from "@assemblyscript/loader";
import { digestOf, recall, store, textAt } from "./cache.js";
import { ROOT } from "./scratch.js";

const TRANSFORMS = ["repr-c", "with-probes", "tracking"];
const RELATIVE_IMPORT = /\b(?:from|import)\s*\(?"(\.[^"]+\.js)"/g;

const digestAt = (path) => (existsSync(path) ? digestOf(readFileSync(path)) : null);

let compilerDigest;

/** Stands for the versions of Node and asc, and for our transforms with all that they import. */
function digestOfCompiler() {
  if (compilerDigest) return compilerDigest;
  const paths = new Set(TRANSFORMS.map((name) => join(ROOT, `dist/transform/${name}.js`)));
  for (const path of paths)
    for (const [, specifier] of textAt(path)?.matchAll(RELATIVE_IMPORT) ?? [])
      paths.add(resolve(dirname(path), specifier));
  paths.add(join(ROOT, "node_modules/assemblyscript/package.json"));
  return (compilerDigest = digestOf([process.version, ...[...paths].map(digestAt)].join()));
}

/**
 * @param sources The text of `main.ts`, or an object of files with the entry as `main.ts`.
 * @param options.fault `[file, sound, faulty]`: a change to a file of `assembly/`, for this build.
 * @returns `{ bytes, files, messages }`. Without `bytes`, it did not compile.
 */
export async function tryCompile(sources, options = {}) {
  const { transforms = ["linmem/transform"], flags = [], fault } = options;
  const given = typeof sources === "string" ? { "main.ts": sources } : sources;
  const args = [...flags, ...transforms.flatMap((name) => ["--transform", name])];
  const transformFiles = args.filter((arg) => /\.m?js$/.test(arg)).map(digestAt);
  const key = [digestOfCompiler(), ROOT, given, args, transformFiles, fault?.map(String)];
  const entry = recall(key);
  if (entry?.read.every(([path, digest]) => digestAt(path) === digest)) return entry.result;
  const compiled = await runAsc(given, args, fault);
  store(key, compiled);
  return compiled.result;
}

/** @returns The `result`, and each file that asc `read` from the disk or looked for there. */
async function runAsc(given, args, fault) {
  // It takes a second or two to load, which a run with every entry cached does not pay.
  const { default: asc } = await import("assemblyscript/asc");
  const stderr = asc.createMemoryStream();
  const [files, read] = [{}, []];
  const { error } = await asc.main(
    ["main.ts", "--outFile", "main.wasm", "--baseDir", ROOT, "--noColors", ...args],
    {
      stderr,
      readFile(name, baseDir) {
        if (name.endsWith("asconfig.json")) return null;
        if (Object.hasOwn(given, name)) return given[name];
        const path = resolve(baseDir, name);
        read.push([path, digestAt(path)]);
        const text = textAt(path) ?? null;
        const isFaulty = fault && name.endsWith(`assembly/${fault[0]}`);
        return text && isFaulty ? text.replace(fault[1], fault[2]) : text;
      },
      writeFile: (name, contents) => void (files[name] = contents),
    },
  );
  const messages = stderr.toString() + (error?.stack ?? "");
  return { read, result: { bytes: error ? undefined : files["main.wasm"], files, messages } };
}

export async function compile(sources, options) {
  const { bytes, messages } = await tryCompile(sources, options);
  if (!bytes) throw new Error(messages);
  return bytes;
}

/** The exports of a new instance, with the loader's helpers. An abort throws its message. */
export async function load(bytes, imports = {}) {
  return (await instantiate(bytes, imports)).exports;
}
