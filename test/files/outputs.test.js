// What an output may write over. The commands' own use of the rule is in writing.test.js.

import { linkSync, mkdirSync, readFileSync, readlinkSync, symlinkSync } from "node:fs";
import { realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { toPprof } from "linmem/check";
import { expect, test } from "vitest";
import { readJob } from "../../dist/cli/check/job.js";
import { pathForTestFile } from "../../dist/run/output-files.js";
import { writeOutput } from "../../dist/shell/files.js";
import { scratchDirectory } from "../support/scratch.js";
import { smallHeap } from "../support/small-heap.js";

const REPORT = '{\n  "findings": []\n}\n';
const MAP = '{"version":3,"sources":[],"mappings":""}';
const directory = realpathSync(
  scratchDirectory({
    "a.wasm": smallHeap(),
    "other.json": smallHeap(),
    "a.c": "int a;",
    "a.h": "#pragma once\n",
    "a.nim": "echo 1",
    "notes.txt": "Dear Ada",
    "package.json": "{}",
    "map.json": MAP,
    "data.json": "[1]",
    "known.log": "leak:a\n",
    "written.txt": "# a remark\r\n\r\nleak up to 2 blocks at: a.c:6 < main\r\n",
    ".env": "KEY=1",
    "none.log": "",
    "backup.tar.gz": gzipSync("a backup"),
    "deep/inner/.keep": "",
    "old.json": "cut sho",
    empty: "",
    report: REPORT,
    "report-16": Buffer.from(`\ufeff${REPORT}`, "utf16le"),
    profile: gzipSync(toPprof({ sites: [] })),
    snapshot: readFileSync(new URL("../snapshot/version-2.linmem", import.meta.url)),
  }),
);
const at = (name) => `${directory}/${name}`;
symlinkSync("a.wasm", at("soft.linmem"));
symlinkSync("a.c", at("soft.json"));
symlinkSync("new", at("dangling"));
symlinkSync("loop", at("loop"));
symlinkSync("deep/inner", at("down"));
linkSync(at("a.wasm"), at("hard.linmem"));
linkSync(at("a.c"), at("hard.json"));
linkSync(at("report"), at("report-again"));

const job = (line) => {
  const words = line.split(" ").map((word) => (word.startsWith("--") ? word : at(word)));
  const invoke = line.includes("-- ") ? [] : ["--invoke", "fine"];
  return readJob([at("a.wasm"), ...invoke, ...words]);
};

test.each([
  ["--snapshot a.wasm", "it is the module"],
  ["--snapshot deep/../a.wasm", "it is the module"],
  ["--snapshot down/../../a.wasm", "it is the module"],
  ["--snapshot soft.linmem", "it is the module"],
  ["--snapshot hard.linmem", "it is the module"],
  ["--write-suppressions a.wasm", "it is the module"],
  ["--output other.json", "it is a WebAssembly module"],
  ["--output a.c", "it is a source file"],
  ["--output soft.json", "it is a source file"],
  ["--output package.json", "it is a source file"],
  ["--write-suppressions a.h", "it is a source file"],
  ["--output a.nim", "it is a source file"],
  ["--output hard.json", "it has another hard link"],
  ["--output map.json", "it is a source map"],
  ["--source-map map.json --output map.json", "it is the file of --source-map"],
  ["--suppressions known.log --output known.log", "it is the file of --suppressions"],
  ["--suppressions none.log --output none.log", "it is the file of --suppressions"],
  ["--output data.json -- data.json", "it is one of the program's arguments"],
  ["--output known.log", "it is a file of suppressions"],
  ["--snapshot written.txt", "it is a file of suppressions"],
  ["--output .env", "it is a source file"],
  ["--output snapshot", "it is a snapshot"],
  ["--snapshot profile", "it is a heap profile"],
  ["--pprof report", "it is a report"],
  ["--output new --snapshot new", "it is also the report's file"],
  ["--output new --pprof dangling", "it is also the report's file"],
  ["--pprof deep/new --write-suppressions down/../new", "it is also the profile's file"],
  ["--output report --snapshot report-again", "it is also the report's file"],
  ["--output deep", "it is a directory"],
  ["--output new/", "it is not the name of a file"],
  ["--output a.c/new", "there is no directory"],
  ["--output loop", "too many symbolic links"],
])("%s is refused before the run: %s", async (line, message) => {
  await expect(job(line)).rejects.toThrow(message);
});

test.each([
  "--output report --pprof profile --snapshot snapshot",
  "--output report-16",
  "--snapshot notes.txt --pprof backup.tar.gz",
  "--output old.json --snapshot empty --pprof new",
  "--suppressions known.log --write-suppressions known.log",
  "--suppressions none.log --write-suppressions none.log",
])("%s is allowed", async (line) => {
  const { files } = (await job(line)).settings;
  const last = at(line.split(" ").at(-1));
  expect(Object.values(files)).toContainEqual({ path: last, isReplaced: true });
});

test("an argument is found through the directory that is granted under another name", async () => {
  const flags = ["--dir", `${directory}::/in`, "--output", at("data.json")];
  await expect(readJob([at("a.wasm"), ...flags, "--", "/in/data.json"])).rejects.toThrow(
    "it is one of the program's arguments",
  );
});

test("a link is written through, even to a file that is yet to be made", () => {
  const link = join(scratchDirectory(), "link");
  symlinkSync("target", link);
  writeOutput(link, "report", [REPORT]);
  expect([readlinkSync(link), readFileSync(link, "utf8")]).toEqual(["target", REPORT]);
});

test("a module that appears during the run is not written over", async () => {
  const { path } = (await job("--output late.json")).settings.files.report;
  writeFileSync(path, smallHeap());
  expect(() => writeOutput(path, "report", [REPORT])).toThrow("it is a WebAssembly module");
});

test("the longest name that a file may have can be written", () => {
  const path = join(scratchDirectory(), "n".repeat(255));
  writeOutput(path, "report", [REPORT]);
  expect(readFileSync(path, "utf8")).toBe(REPORT);
});

test("test files whose paths differ only in / and - get a file each", () => {
  const tests = ["t/a-b.js", "t/a/b.js", "t/c.js"];
  const root = scratchDirectory(Object.fromEntries(tests.map((name) => [name, ""])));
  mkdirSync(join(root, "t-a"));
  expect(tests.map((name) => pathForTestFile("r.json", join(name), root))).toEqual([
    "r.t-a-b.js.json",
    "r.t-a-b.js~2.json",
    "r.t-c.js.json",
  ]);
});
