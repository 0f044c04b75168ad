// `node run-program.js DIRECTORY [COUNT]` runs the program that was built there: once as it is, and then
// under the checker with each fault, or the first so many. It prints what happened as JSON.

import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { CheckedModule } from "linmem/check";
import { FAULTS } from "./faults.js";

const STDOUT = 1;
const BAD_DESCRIPTOR = 8;

const bytes = readFileSync(resolve(process.argv[2], "main.wasm"));
const glue = resolve(process.argv[2], "main.js");

function runWithGlue(instantiate, fault, print) {
  return new Promise((resolve, reject) => {
    createRequire(import.meta.url)(glue)({
      fault,
      print: (line) => print(`${line}\n`),
      quit: (status, error) => (status === 0 ? resolve() : reject(error)),
      instantiateWasm: (imports, start) => instantiate(imports).then(start).then(resolve, reject),
    });
  });
}

async function runWithWasi(instantiate, fault, print) {
  function write(descriptor, vectors, count, written) {
    if (descriptor !== STDOUT) return BAD_DESCRIPTOR;
    const { buffer } = exports.memory;
    const words = new Uint32Array(buffer, vectors, count * 2);
    let total = 0;
    for (let index = 0; index < words.length; index += 2) {
      print(Buffer.from(buffer, words[index], words[index + 1]).toString());
      total += words[index + 1];
    }
    new DataView(buffer).setUint32(written, total, true);
    return 0;
  }
  const { exports } = await instantiate({
    env: { chosen_fault: () => fault },
    wasi_snapshot_preview1: new Proxy(
      {},
      { get: (_, name) => (name === "fd_write" ? write : () => BAD_DESCRIPTOR) },
    ),
  });
  exports._start();
}

async function outputOf(instantiate, fault) {
  let output = "";
  const run = existsSync(glue) ? runWithGlue : runWithWasi;
  await run(instantiate, fault, (text) => (output += text)).catch((error) => (output += error));
  return output;
}

const plain = await outputOf(
  async (imports) => (await WebAssembly.instantiate(bytes, imports)).instance,
  0,
);

const module = new CheckedModule(bytes);
const checked = [];
for (const fault of [...FAULTS.keys()].slice(0, process.argv[3])) {
  let made;
  const instantiate = async (imports) => (made = await module.instantiate(imports)).instance;
  const output = await outputOf(instantiate, fault);
  if (!made) throw new Error(`the checked module did not start: ${output}`);
  const report = made.checker.report();
  checked.push({ output, report });
  // With nothing to stop them, the faults could send the allocator round a loop for ever.
  if (!report.heapChecked) break;
}
console.log(JSON.stringify({ plain, checked }));
