import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { instantiate } from "@assemblyscript/loader";

// The compiler runs in a process of its own, since it is partly WebAssembly and would be checked.
function releaseBuild() {
  const asc = fileURLToPath(import.meta.resolve("assemblyscript/bin/asc.js"));
  const source = fileURLToPath(new URL("assembly/words.ts", import.meta.url));
  const cwd = mkdtempSync(join(tmpdir(), "linmem-"));
  const flags = ["-O3", "--noAssert", "--exportRuntime", "--outFile", "words.wasm"];
  execFileSync(process.execPath, ["--enable-source-maps", asc, source, ...flags], { cwd });
  const bytes = readFileSync(join(cwd, "words.wasm"));
  rmSync(cwd, { recursive: true });
  return bytes;
}

const { exports } = await instantiate(releaseBuild());
const { add, commonest, __newString, __getString, __pin, __unpin } = exports;

let different = 0;
for (let index = 0; index < 5000; index++) {
  const text = `Line ${index % 700} of ${(index * index) % 13}`;
  const line = __pin(__newString(text)); // must be released
  different = add(line);
  if (process.argv[2] !== "forget") __unpin(line);
}
console.log(different, "words");
console.log(__getString(commonest(5)));
