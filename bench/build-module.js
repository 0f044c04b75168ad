import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

/** Not the project's root, whose asconfig.json would add the tracker. */
const SOURCES = fileURLToPath(new URL("assembly", import.meta.url));
const RELEASE = ["-O3", "--exportRuntime", "--use", "abort="];
const modules = new Map();

/** A new instance's exports. The file, in `bench/assembly/`, is compiled once, as a release build. */
export async function instantiate(file, ...flags) {
  return instantiateStock(file, "--transform", "linmem/transform", ...flags);
}

/** The same, without linmem's transform. */
export async function instantiateStock(file, ...flags) {
  return new WebAssembly.Instance(await moduleOf(file, ...flags)).exports;
}

export async function moduleOf(file, ...flags) {
  const key = [file, ...flags].join(" ");
  if (!modules.has(key)) modules.set(key, await compile(file, flags));
  return modules.get(key);
}

async function compile(file, flags) {
  let bytes;
  const { error } = await asc.main(
    [file, "--baseDir", SOURCES, "--outFile", "bench.wasm", ...RELEASE, ...flags],
    { stderr: process.stderr, writeFile: (_, contents) => void (bytes = contents) },
  );
  if (error) throw error;
  return new WebAssembly.Module(bytes);
}
