// What the checks of variables and frames add to the check of a debug build.

import { readFileSync } from "node:fs";
import { check } from "linmem/check";
import { compileC } from "../../test/support/clang.js";
import { tool } from "../../test/support/tools.js";
import { findingsOf } from "./findings.js";

const [WITHOUT, WITH] = ["check, leaving frames alone", "full check"];
/** The checker leaves frames alone in a module that has a function of this name. */
const SCANNER = "\nvoid scan_stack(void) {}\n";
const CPP = ["-xc++", "-fno-exceptions", "-lc++", "-lc++abi"];

const PROGRAMS = [
  ["words.c", "counting, sorting and comparing 50,000 words", 50_000, []],
  ["records.c", "formatting and parsing 20,000 lines in local buffers", 20_000, []],
  ["containers.cpp", "20,000 strings through a vector, a sort and a map", 20_000, CPP],
];

/** @type {import("../measure.js").Comparison[]} */
export const debugBuilds = PROGRAMS.map(([file, work, size, flags]) => ({
  title: `${file} by clang -O0 -g: ${work}`,
  unit: "run",
  skip: !tool("clang") && "clang was not found; put it on PATH or set LINMEM_CLANG",
  plan: { warmUps: 3, rounds: 9 },
  goals: [
    { subject: WITH, baseline: WITHOUT, within: 1.33 },
    { subject: WITH, baseline: "plain" },
  ],
  async prepare({ tiny }) {
    const source = readFileSync(new URL(file, import.meta.url), "utf8");
    const build = (text) => compileC(text, ["-O0", "-g", ...flags]);
    const imports = { wasi_snapshot_preview1: new Proxy({}, { get: () => () => 0 }) };
    const bytes = build(source);
    const made = {
      plain: await WebAssembly.instantiate(bytes, imports),
      [WITHOUT]: await check(build(source + SCANNER), imports),
      [WITH]: await check(bytes, imports),
    };
    const contenders = Object.entries(made).map(([name, { instance }]) => [
      name,
      () => instance.exports.run(tiny ? 100 : size),
    ]);
    return {
      contenders: Object.fromEntries(contenders),
      figures: () => [findingsOf(made[WITH].checker)],
    };
  },
}));
