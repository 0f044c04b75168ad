import { expect, test } from "vitest";
import { tool } from "../support/tools.js";
import { runExamples } from "./run-examples.js";

const fence = (info, code) => `\`\`\`${info}\n${code}\n\`\`\`\n`;
const run = (...blocks) => runExamples(blocks.join("\n"), "page.md");

test.each([
  ["a wrong value", "js", "[1 + 1]; // => [3]", "deep-equal"],
  ["a statement that does not throw", "js", "1 + 1; // throws: no", "Missing expected exception"],
  ["the wrong error", "js", "null.x; // throws: out of bounds", "it threw: Cannot read"],
  ["a claim that cannot be checked", "js", "// => 1", "must follow a one-line statement"],
  ["a failed assert", "ts assembly", "assert(sizeof<u8>() == 2);", "abort: .*:1:1"],
  ["a compile error", "ts assembly", "missing();", "Cannot find name"],
  ["the wrong output", "console", "$ npx linmem --help\n…\nplanted", "printed something else"],
  ["output left out", "console", "$ node -p 1", "printed something else"],
  ["a script that fails", "console", `$ node -e "throw Error('planted')"\n…`, "planted"],
])("%s fails the page", async (_, info, code, message) => {
  await expect(run(fence(info, code))).rejects.toThrow(new RegExp(`^page.md:1: [^]*${message}`));
});

test("a saved file is there for later blocks, and an unnamed block is not run", async () => {
  const page = [
    fence("js app.js", "console.log('one\\ntwo');"),
    fence("sh", "exit 1"),
    fence("console", "$ node app.js\n…\no…e\n…\ntwo"),
  ];
  await expect(run(...page)).resolves.toBeUndefined();
});

test.skipIf(!tool("clang"))("C becomes a library, or a command if it has main", async () => {
  const reader = `
    import { readFileSync } from "node:fs";
    const names = (file) => WebAssembly.Module.exports(new WebAssembly.Module(readFileSync(file))).map(({ name }) => name);
    ["one", "malloc", "_start"].filter((name) => names("lib.wasm").includes(name)); // => ["one", "malloc"]
    names("app.wasm").includes("_start"); // => true`;
  const page = [
    fence("c lib.c", "int one(void) { return 1; }"),
    fence("c app.c", "int main(void) { return 0; }"),
    fence("js", reader),
  ];
  await expect(run(...page)).resolves.toBeUndefined();
});
