import { fileURLToPath } from "node:url";
import { instantiate } from "@assemblyscript/loader";
import asc from "assemblyscript/asc";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const RELEASE = ["-O3", "--runtime", "incremental", "--transform", "linmem/transform"];

/** Compiles a file of `bench/assembly/` as a release build, and gives an instance's exports. */
export async function buildModule(file) {
  let bytes;
  const { error } = await asc.main(
    [`bench/assembly/${file}`, "--baseDir", ROOT, "--outFile", "bench.wasm", ...RELEASE],
    {
      stderr: process.stderr,
      writeFile: (_, contents) => void (bytes = contents),
    },
  );
  if (error) throw error;
  return (await instantiate(bytes, {})).exports;
}
