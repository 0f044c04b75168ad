import { formatFinding, formatProfile, formatReport } from "linmem/check";
import { expect, test } from "vitest";

const at = (name, line) => ({ function: name, file: "/project/src/list.c", line, column: 3 });
const BLOCK = { address: 64, size: 8, allocator: "malloc", site: [at("push", 4)] };
const FINDING = {
  kind: "use-after-free",
  message: "read of 4 bytes at 0x40",
  address: 64,
  size: 4,
  stack: [at("sum", 20), { file: "/project-two/app.js", line: 2, column: 1 }],
  instruction: "i32.load",
  block: { ...BLOCK, freedAt: [at("pop", 9)] },
  count: 3,
};
const CLEAN = { findings: [], suppressed: 0, modules: [], unchecked: [], heapChecked: true };
const GAP = { kinds: ["leak", "stack-leak"], reason: "the program trapped" };

test("a finding shows its three stacks, with paths shortened only under the directory", () => {
  expect(formatFinding(FINDING, { directory: "/project" }).split("\n")).toEqual([
    "use-after-free: read of 4 bytes at 0x40 (3 times)",
    "    at sum (src/list.c:20:3)",
    "    at /project-two/app.js:2:1",
    "  the block was freed",
    "    at pop (src/list.c:9:3)",
    "  the block was allocated by malloc",
    "    at push (src/list.c:4:3)",
  ]);
});

test("without a source line, the instruction and its place in the module are shown", () => {
  const stack = [{ function: "sum", module: "list.wasm", offset: 0x1a2 }];
  expect(formatFinding({ ...FINDING, stack })).toContain(
    "\n    i32.load\n    at sum (list.wasm:0x1a2)\n",
  );
});

test("a leak's stack is shown once, and its blocks are not called repeats", () => {
  const leak = { ...FINDING, kind: "leak", message: "24 bytes in 3 blocks", stack: BLOCK.site };
  expect(formatFinding(leak)).toBe(
    "leak: 24 bytes in 3 blocks\n    at push (/project/src/list.c:4:3)",
  );
});

test.each([
  [CLEAN, "linmem: no findings"],
  [{ ...CLEAN, suppressed: 2 }, "linmem: no findings; 2 suppressed"],
  [{ ...CLEAN, heapChecked: false }, "linmem: no findings, but the heap was not checked"],
  [
    { ...CLEAN, unchecked: [GAP] },
    "linmem: no findings in what was checked\n  not checked  leak, stack-leak (the program trapped)",
  ],
])("the summary says no more than is known: %#", (report, text) => {
  expect(formatReport(report)).toBe(text);
});

test("the calls that lead to main are left out, and the summary names the reader's own line", () => {
  const inModule = (frame) => ({ ...frame, module: "list.wasm" });
  const strcpy = { function: "strcpy", file: "./libc-top-half/./strcpy.c", line: 5 };
  const calls = [strcpy, at("main", 7), { function: "__main_void" }, { function: "_start" }];
  const stack = [...calls.map(inModule), { file: "/project/run.js", line: 2 }];
  const findings = [{ ...FINDING, stack, block: undefined }];
  expect(formatReport({ ...CLEAN, findings }, { directory: "/project" }).split("\n")).toEqual([
    "use-after-free: read of 4 bytes at 0x40 (3 times)",
    "    at strcpy (libc-top-half/strcpy.c:5)",
    "    at main (src/list.c:7:3)",
    "    at run.js:2",
    "",
    "linmem: 1 finding",
    "  use-after-free at main (src/list.c:7:3) (3 times)",
  ]);
});

test("a long run of calls in the standard library is shown by its ends", () => {
  const inStd = (name) => ({ function: name, file: "library/alloc/vec.rs", line: 1 });
  const stack = [...["a", "b", "c", "d"].map(inStd), at("mine", 2), inStd("e")];
  expect(
    formatFinding({ ...FINDING, stack, block: undefined })
      .split("\n")
      .slice(1),
  ).toEqual([
    "    at a (library/alloc/vec.rs:1)",
    "    … 2 calls in the standard library",
    "    at d (library/alloc/vec.rs:1)",
    "    at mine (/project/src/list.c:2:3)",
    "    at e (library/alloc/vec.rs:1)",
  ]);
});

test("a long reason is wrapped, and loses no word", () => {
  const reason = `${"word ".repeat(50)}${"x".repeat(90)}`;
  const [, ...lines] = formatReport({ ...CLEAN, unchecked: [{ ...GAP, reason }] }).split("\n");
  expect(lines.slice(0, -1).every((line) => line.length <= 100)).toBe(true);
  expect(lines.map((line) => line.trim()).join(" ")).toBe(
    `not checked  leak, stack-leak (${reason})`,
  );
});

test("no text from a module can drive the terminal", () => {
  const evil = "\x1b[2J\u202e";
  const frame = { function: evil, file: evil };
  const finding = { ...FINDING, message: evil, instruction: evil, stack: [frame] };
  const gap = { ...GAP, reason: evil };
  const modules = [{ module: evil, allocator: [evil], checked: [], unchecked: [gap] }];
  const text = formatReport({ ...CLEAN, findings: [finding], modules, unchecked: [gap] });
  expect(text).toContain("\\u001b[2J\\u202e");
  expect(text.replaceAll("\n", "")).toMatch(/^[ -~]*$/);
});

test("a site that the host allocated at says so, in place of an empty stack", () => {
  const figures = { liveBytes: 8, liveCount: 1, peakBytes: 8, totalBytes: 8, allocCount: 1 };
  expect(formatProfile({ ...figures, sites: [{ ...figures, stack: [] }] })).toMatch(
    /in 1 block\n {4}in JavaScript; the callers were not recorded$/,
  );
});

test("a profile shows ten sites, and counts the rest", () => {
  const figures = { liveBytes: 8, liveCount: 1, peakBytes: 16, totalBytes: 24, allocCount: 3 };
  const sites = Array.from({ length: 12 }, (_, index) => ({ ...figures, stack: [at("f", index)] }));
  const text = formatProfile({ ...figures, sites });
  expect(text.match(/^peak 16 bytes, live 8 in 1 block, allocated 24 in 3 blocks$/gm)).toHaveLength(
    10,
  );
  expect(text).toMatch(/and 2 smaller sites$/);
});

const nameless = (index) => ({ function: `function ${index}`, module: "db.wasm", offset: index });
const script = (file, line, column = 1) => ({ file: `/project/${file}`, line, column });
const GLUE = script("node_modules/@some/db/glue.js", 9);
const leakAt = (stack, size = 8) => ({ kind: "leak", message: "lost", size, count: 1, stack });
const linesOf = (report) =>
  formatReport({ ...CLEAN, ...report }, { directory: "/project" }).split("\n");
const summaryOf = (report) => {
  const lines = linesOf(report);
  return lines.slice(lines.lastIndexOf("") + 1);
};

test("calls with no names and a package's glue are folded, under the reader's own line", () => {
  const stack = [...[1, 2, 3, 4, 5].map(nameless), GLUE, GLUE, GLUE, GLUE, script("app.js", 4)];
  expect(formatFinding(leakAt(stack), { directory: "/project" }).split("\n")).toEqual([
    "leak: lost",
    "    from app.js:4:1",
    "    at function 1 (db.wasm:0x1)",
    "    … 3 calls with no names",
    "    at function 5 (db.wasm:0x5)",
    "    at node_modules/@some/db/glue.js:9:1",
    "    … 2 calls in @some/db",
    "    at node_modules/@some/db/glue.js:9:1",
    "    at app.js:4:1",
  ]);
});

const IN_C = { function: "open", module: "db.wasm", file: "src/db.c", line: 3 };
const LOADER = script("node_modules/@assemblyscript/loader/index.js", 9);
test.each([
  ["a package's own sources", [IN_C, GLUE, script("app.js", 4)], "app.js:4:1"],
  ["a script named as a package's module", [IN_C, GLUE, script("db.js", 4)], "db.js:4:1"],
  ["glue beside the module", [nameless(1), script("db.js", 70), script("app.js", 4)], "app.js:4:1"],
  ["minified glue", [nameless(1), script("all.js", 1, 9000), script("app.js", 4)], "app.js:4:1"],
  ["a loader", [IN_C, LOADER, script("app.js", 4)], "open (src/db.c:3)"],
  ["a script named as its module", [nameless(1), script("db.js", 2)], "db.js:2:1"],
  ["only a package", [nameless(1), GLUE], "node_modules/@some/db/glue.js:9:1"],
])("the summary finds the best line, given %s", (_, stack, place) => {
  expect(summaryOf({ findings: [leakAt(stack)] })[1]).toBe(`  leak of 8 bytes at ${place}`);
});

test("400 leaks from one line are one line of the summary, and three in full", () => {
  const findings = Array.from({ length: 400 }, (_, n) =>
    leakAt([nameless(n), script("app.js", 4)]),
  );
  expect(linesOf({ findings }).filter((line) => line === "leak: lost")).toHaveLength(3);
  expect(summaryOf({ findings })).toEqual([
    "linmem: 400 findings",
    "  leak of 3200 bytes at app.js:4:1 (400 stacks)",
    "  not shown    the stacks of 397 findings; the JSON report has them all",
  ]);
});

test("many faults are capped, and do not crowd out the largest leaks", () => {
  const many = (make) => Array.from({ length: 30 }, (_, n) => make([script("app.js", n + 1)], n));
  const findings = [...many((stack) => ({ ...FINDING, stack })), ...many(leakAt)];
  const summary = summaryOf({ findings });
  expect(summary.slice(11, 13)).toEqual([
    "  and faults at 20 more places",
    "  leak of 29 bytes at app.js:30:1",
  ]);
  expect(summary).toHaveLength(24);
  expect(linesOf({ findings }).filter((line) => /^(leak|use-after-free):/.test(line))).toHaveLength(
    30,
  );
});

test("the live total and doubtful leaks are shown, and the run is still clean", () => {
  const sites = [4, 5, 4, 6, 7].map((line) => ({ stack: [script("app.js", line)], bytes: line }));
  const possiblyLost = [leakAt([script("app.js", 9)])];
  expect(summaryOf({ possiblyLost, live: { bytes: 26, blocks: 5, sites } })).toEqual([
    "linmem: no findings",
    "  doubtful     8 bytes possibly lost: only an interior or doubtful pointer holds them",
    "               8 bytes at app.js:9:1",
    "  live         26 bytes in 5 blocks",
    "               8 bytes at app.js:4:1",
    "               7 bytes at app.js:7:1",
    "               6 bytes at app.js:6:1",
  ]);
  expect(summaryOf({ live: { bytes: 99, blocks: 40, sites } })[2]).toContain("at least 8 bytes");
});

test("a module's gaps and notes are in its header, and are not said again", () => {
  const own = { kinds: ["null-access"], reason: "data at 0" };
  const coverage = { allocator: ["malloc"], checked: [], unchecked: [own], notes: ["narrow"] };
  expect(linesOf({ modules: [{ module: "a.wasm", ...coverage }], unchecked: [own, GAP] })).toEqual([
    "linmem: checking a.wasm",
    "  allocator    malloc",
    "  not checked  null-access (data at 0)",
    "  note         narrow",
    "",
    "linmem: no findings in what was checked",
    "  not checked  leak, stack-leak (the program trapped)",
  ]);
});
