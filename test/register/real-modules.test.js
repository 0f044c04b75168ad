// Published modules, loaded by their own unchanged JavaScript.

import { expect, test } from "vitest";
import { project, runChecked, runPlain } from "./run.js";

const PARSE = `import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { Language, Parser } from "web-tree-sitter/debug";

await Parser.init();
const parser = new Parser();
parser.setLanguage(await Language.load("node_modules/tree-sitter-javascript/tree-sitter-javascript.wasm"));
const large = parser.parse(readFileSync("node_modules/sql.js/dist/sql-wasm-debug.js", "utf8"));
console.log(large.rootNode.descendantCount, createHash("sha1").update(large.rootNode.toString()).digest("hex"));
large.delete();
// Exported, or its finalizer might delete it.
export const small = parser.parse("let answer = 6 * 7;");
small.rootNode.toString();
if (process.argv[2] !== "forget") small.delete();
parser.delete();
`;

const QUERY = `import initSqlJs from "sql.js/dist/sql-wasm-debug.js";
import { runWorkload } from "${new URL("../../bench/sqlite.js", import.meta.url)}";

console.log(runWorkload(await initSqlJs(), 5000));
`;

const cwd = project({ "parse.js": PARSE, "query.js": QUERY });

test.each([
  ["web-tree-sitter", "parse.js", /^\d{5} [\da-f]{40}\n$/, 2],
  ["sql.js", "query.js", /^[1-9]\d+\n$/, 1],
])("%s gives the same results, and no finding", (_, script, result, moduleCount) => {
  const { status, stdout, stderr } = runChecked(cwd, [script], "--json");
  expect(stdout).toMatch(result);
  expect(stdout).toBe(runPlain(cwd, [script]).stdout);
  const { findings, heapChecked, modules } = JSON.parse(stderr);
  expect(findings).toEqual([]);
  expect([status, heapChecked, modules.length]).toEqual([0, true, moduleCount]);
});

test("a forgotten tree.delete() is reported with the line that made the tree", () => {
  const { status, stderr } = runChecked(cwd, ["parse.js", "forget"]);
  const line = PARSE.split("\n").findIndex((text) => text.startsWith("export const small")) + 1;
  expect(status).toBe(1);
  expect(stderr).toContain("linmem: checking web-tree-sitter.wasm");
  expect(stderr).toMatch(new RegExp(`^leak: .*\\n( {4}at .*\\n)* {4}at parse.js:${line}:`, "m"));
  expect(stderr).toContain("linmem: checking a module of web-tree-sitter\n");
  expect(stderr).toContain("ts_parser_parse");
  expect(stderr).toMatch(new RegExp(`1 finding\\n {2}leak of \\d+ bytes at parse.js:${line}:`));
});
