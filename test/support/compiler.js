// Runs clang, emcc, rustc or Zig in a scratch directory, or puts there what the same run wrote before.
//
// A run is the same if the compiler, its arguments and its environment are, and so is each file that
// the arguments name and each source file beside one. Every output must be in the directory.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { digestOf, recall, store } from "./cache.js";
import { run } from "./processes.js";
import { tool, versionOf } from "./tools.js";

const SOURCE = /\.(c|cc|cpp|h|hpp|inc|rs|zig)$/;
const READ_BY_COMPILERS =
  /^(EM_|EMCC_|RUSTC_|ZIG_|CCC_|(C|C_INCLUDE_|CPLUS_INCLUDE_|LIBRARY_)PATH$)/;
const SCRATCH = /linmem-\w{12}-test/g;

/**
 * Throws the compiler's messages if it fails.
 * @param name A tool's name, as in `tools.js`.
 * @param env Variables to add to the environment.
 */
export async function runCompiler(name, args, { cwd, env }) {
  const job = jobOf(name, args, cwd, env);
  if (!restore(job)) keep(job, await run([tool(name), ...args], { cwd, env }));
}

export function runCompilerSync(name, args, { cwd, env }) {
  const job = jobOf(name, args, cwd, env);
  const options = { cwd, env: { ...process.env, ...env }, encoding: "utf8" };
  if (!restore(job)) keep(job, spawnSync(tool(name), args, options));
}

function jobOf(name, args, cwd, env = {}) {
  const { PATH, ...others } = { ...process.env, ...env };
  const settings = Object.entries(others).filter(([variable]) => READ_BY_COMPILERS.test(variable));
  const output = outputIn(args);
  const inputs = args.filter((arg) => arg !== output).map((arg) => inputsOf(arg, cwd));
  const words = args.map((arg) => arg.replace(SCRATCH, "scratch"));
  const key = [versionOf(name), optimiserOn(PATH), settings.sort(), cwd.length, words, inputs];
  return { name, args, cwd, output, key };
}

function outputIn(args) {
  const emitted = args.find((arg) => arg.startsWith("-femit-bin="))?.split("=")[1];
  if (!emitted && !args.includes("-o")) throw new Error(`no -o in ${args.join(" ")}`);
  return emitted ?? args[args.indexOf("-o") + 1];
}

/** The digests of the file or directory that an argument names, and of the sources beside it. */
function inputsOf(arg, cwd) {
  const path = resolve(cwd, arg.replace(/^(-I|--?[\w-]+=)?@?/, ""));
  if (!existsSync(path)) return [];
  if (statSync(path).isDirectory()) return sourcesIn(path, cwd);
  const own = digestOf(moved(readFileSync(path), cwd, "/".repeat(cwd.length)));
  return [own, SOURCE.test(path) ? sourcesIn(dirname(path), cwd) : []];
}

function sourcesIn(directory, cwd) {
  // A system's directory is too large to search to its depth.
  const names = directory === cwd ? filesUnder(cwd) : readdirSync(directory);
  return names
    .sort()
    .filter((name) => SOURCE.test(name))
    .map((name) => [name, digestOf(readFileSync(join(directory, name)))]);
}

/** The relative path of each file under a directory. Links are not followed. */
function filesUnder(directory) {
  return readdirSync(directory, { withFileTypes: true }).flatMap((entry) => {
    if (!entry.isDirectory()) return entry.isFile() ? [entry.name] : [];
    return filesUnder(join(directory, entry.name)).map((name) => `${entry.name}/${name}`);
  });
}

/** clang runs the first wasm-opt on PATH after it links. */
function optimiserOn(path) {
  return path
    .split(delimiter)
    .map((folder) => statSync(join(folder, "wasm-opt"), { throwIfNoEntry: false }))
    .find(Boolean)?.size;
}

function restore({ key, cwd }) {
  const entry = recall(key);
  if (!entry) return false;
  for (const [name, bytes] of entry.files) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), moved(bytes, entry.cwd, cwd), { mode: 0o755 });
  }
  return true;
}

/** Keeps the output, and those that come with it, as `main.wasm` and `main.wasm.map` with `main.js`. */
function keep({ name, args, cwd, output, key }, { status, stderr }) {
  if (status !== 0) throw new Error(`${name} ${args.join(" ")} ended with ${status}\n${stderr}`);
  const stem = output.replace(/\.\w+$/, "");
  const companions = /\.(wasm|m?js)$/.test(output) ? [".wasm", ".wasm.map"] : [];
  const files = [...new Set([output, ...companions.map((ending) => stem + ending)])]
    .filter((each) => statSync(join(cwd, each), { throwIfNoEntry: false }))
    .map((each) => [each, new Uint8Array(readFileSync(join(cwd, each)))]);
  store(key, { cwd, files });
}

/** Debug information names the directory of the build. Both paths have the same length. */
function moved(bytes, from, to) {
  const copy = Buffer.from(bytes);
  for (let at = copy.indexOf(from); at >= 0; at = copy.indexOf(from, at + 1)) copy.write(to, at);
  return copy;
}
