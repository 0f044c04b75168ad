import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { analyseHeap, blocksAt, diffBlocks, flameGraph, formatPath } from "linmem/snapshot";
import { loadSnapshot, saveSnapshot, totalsBySite, totalsByType } from "linmem/snapshot";
import { beforeAll, describe, expect, test } from "vitest";
import { linmem } from "../support/cli.js";
import { scratchDirectory } from "../support/scratch.js";
import { tool } from "../support/tools.js";
import { madeUp } from "./made-up.js";
import { lineOf, storeSnapshots } from "./store.js";

const VERSION_1 = fileURLToPath(new URL("version-1.linmem", import.meta.url));
const call = (name, line) => ({
  function: name,
  file: "/src/app.c",
  line,
  module: "app.wasm",
  offset: line,
});
const script = (line) => ({ function: "run", file: "app.js", line });
const blocksFrom = (...sites) =>
  madeUp(sites.map(([size, ...site]) => ({ size, site }))).snapshot.blocks;

describe("sites", () => {
  test("JavaScript's callers and recursion do not split one", () => {
    const [insert, again, main] = [call("insert", 5), call("insert", 9), call("main", 20)];
    const blocks = blocksFrom(
      [8, insert, main, script(1)],
      [8, insert, main],
      [8, insert, again, again, main],
    );
    expect(totalsBySite(blocks)).toMatchObject([{ name: "insert app.c:5", bytes: 24, count: 3 }]);
  });

  test("those behind one wrapper are told apart by their callers", () => {
    const blocks = blocksFrom(
      [16, call("xmalloc", 3), call("parse", 30)],
      [8, call("xmalloc", 3), call("load", 40)],
    );
    expect(totalsBySite(blocks).map(({ name }) => name)).toEqual([
      "xmalloc app.c:3, via parse app.c:30",
      "xmalloc app.c:3, via load app.c:40",
    ]);
  });

  test("they are told apart however late their stacks part", () => {
    const [make, parse] = [call("make", 3), call("parse", 30)];
    const blocks = blocksFrom(
      [16, make, parse, call("a", 50)],
      [12, make, parse, call("b", 60)],
      [8, make, call("load", 40)],
    );
    const callers = totalsBySite(blocks).map(({ name }) => name.replace("make app.c:3, via ", ""));
    expect(callers).toEqual(["a app.c:50", "b app.c:60", "load app.c:40"]);
  });

  test("a diff has what grew and then what shrank, largest first, across builds", () => {
    const [a, b, c, d] = ["a", "b", "c", "d"].map((name, line) => call(name, line + 1));
    const start = (offset) => ({ function: "_start", module: "app.wasm", offset });
    const before = blocksFrom([8, a, start(1)], [4, call("e", 5)], [40, b], [8, c]);
    const after = blocksFrom([8, { ...a, offset: 99 }, start(2)], [8, c], [8, c], [100, d]);
    const { sites, ...whole } = diffBlocks(before, after);
    expect(whole).toMatchObject({ bytes: 64, count: 0, before: { bytes: 60, count: 4 } });
    expect(sites.map(({ name, bytes, address }) => [name, bytes, address !== undefined])).toEqual([
      ["d app.c:4", 100, true],
      ["c app.c:3", 8, true],
      ["b app.c:2", -40, false],
      ["e app.c:5", -4, false],
    ]);
  });

  test("one in a library is named by the reader's call", () => {
    const inLibrary = (file, nth) => ({ ...call(`inner${nth}`, 30), file });
    const library = [
      "/build/libcxxabi/src/new.cpp",
      "/usr/include/wasm32-wasi/c++/v1/new",
      "/rust/deps/hashbrown/raw.rs",
    ];
    const nameless = { function: "function 7", module: "app.wasm", offset: 70 };
    const blocks = blocksFrom(
      [16, ...library.map(inLibrary), call("step", 28)],
      [4, nameless],
      [4, nameless, script(6)],
    );
    expect(totalsBySite(blocks).map(({ name }) => name)).toEqual(["step app.c:28", "run app.js:6"]);
  });

  test("a flame graph sums each function's callees", () => {
    const main = call("main", 20);
    const blocks = blocksFrom(
      [8, call("a", 1), main],
      [16, call("b", 2), call("a", 3), main],
      [4, main],
      [2],
    );
    expect(flameGraph(blocks)).toMatchObject({
      bytes: 30,
      children: [
        {
          name: "main",
          bytes: 28,
          count: 3,
          children: [{ name: "a", bytes: 24, children: [{ name: "b", bytes: 16 }] }],
        },
        { name: "malloc", bytes: 2, children: [] },
      ],
    });
  });

  test("a snapshot in place of its blocks is refused", () => {
    expect(() => totalsByType(madeUp([]).snapshot)).toThrow(/expected the blocks of a snapshot/);
  });
});

test("a version 1 file can be analysed and compared", async () => {
  const snapshot = await loadSnapshot(VERSION_1);
  const analysis = analyseHeap(snapshot);
  const live = [...analysis.blocks].filter(({ name, freedAt }) => !name && !freedAt);
  expect(analysis.blocks.length).toBe(snapshot.blocks.length);
  expect(
    [...analysis.roots().branches, ...analysis.lost().branches].reduce(
      (sum, each) => sum + each.retainedBlocks,
      0,
    ),
  ).toBe(live.length);
  expect(linmem(["diff", VERSION_1, VERSION_1]).stdout).toMatch(
    /^No change: \d+ bytes in \d+ blocks?\n$/,
  );
});

describe.skipIf(!tool("clang"))("a C program", () => {
  let directory;
  const path = (name) => join(directory, name);
  const CACHE_SITE = new RegExp(`^remember \\S+:${lineOf("calloc(")}$`);
  const CACHE_PATH = /^held by cache\.buckets\[\d\]/;
  let store;
  beforeAll(async () => {
    directory = scratchDirectory({});
    store = await storeSnapshots();
    for (const [name, snapshot] of Object.entries(store)) saveSnapshot(path(name), snapshot);
  });

  test("its lost list is one typed tree, of the size that the checker reports", async () => {
    const snapshot = await loadSnapshot(path("leaked"));
    const [{ address, size, indirectBytes }] = snapshot.findings;
    const analysis = analyseHeap(snapshot);
    const [lost, ...others] = analysis.lost().branches;
    expect(others).toEqual([]);
    expect(lost).toMatchObject({
      block: { address, type: "Node" },
      retainedBlocks: 80,
      retainedBytes: size + indirectBytes,
    });
    expect(lost.block.site[0].line).toBe(lineOf("malloc(sizeof *node)"));
    expect(totalsByType(analysis.blocks).map(({ name, count }) => [name, count])).toEqual([
      ["Entry", 210],
      ["Node", 43],
      ["C string", 43],
    ]);
  });

  test("a name in its queue is held through the fields", () => {
    const analysis = analyseHeap(store.late);
    const paths = [...analysis.blocks].flatMap(({ type, address, freedAt }) =>
      type === "C string" && !freedAt ? formatPath(analysis.retentionOf(address).path) : [],
    );
    expect(paths.sort()).toEqual(["head → name", "head → next ×2 → name", "head → next → name"]);
  });

  test("two steps of the timeline differ as the snapshots do", () => {
    const { snapshot, blocks } = analyseHeap(store.late);
    const steps = diffBlocks(blocksAt(snapshot, store.early.history.length), blocks);
    expect(steps.types).toMatchObject([{ name: "Entry", count: 200, bytes: 200 * 56 }]);
    expect(steps).toEqual(diffBlocks(analyseHeap(store.early).blocks, blocks));
  });

  test("linmem diff puts the cache first, with its path from a static", () => {
    const { status, stdout } = linmem(["diff", path("early"), path("leaked"), "--top", "2"]);
    const [summary, , heading, first, held, second, lost, more] = stdout
      .split("\n")
      .map((line) => line.trim());
    expect([status, heading, more]).toEqual([
      0,
      "bytes  blocks  site",
      "and 1 more; --top shows them",
    ]);
    expect(summary).toMatch(
      /^\+\d+ bytes: from \d+ bytes in 16 blocks to \d+ bytes in 296 blocks$/,
    );
    expect(first.split(/ {2,}/)).toEqual(["+11200", "+200", expect.stringMatching(CACHE_SITE)]);
    expect(held).toMatch(CACHE_PATH);
    expect(`${second} ${lost}`).toMatch(/make_list .* no root holds it/);
    expect(stdout).toMatch(/\+200 {2}Entry \(inferred\)/);
  });

  test("--json has the same", () => {
    const { stdout } = linmem(["diff", path("early"), path("late"), "--json"]);
    expect(JSON.parse(stdout)).toMatchObject({
      bytes: 11200,
      sites: [
        {
          name: expect.stringMatching(CACHE_SITE),
          heldBy: expect.stringMatching(CACHE_PATH),
          before: { count: 10 },
        },
      ],
      types: [{ name: "Entry", inferred: true, after: { count: 210 } }],
    });
  });

  test("bad input is named", () => {
    writeFileSync(path("text"), "no snapshot");
    for (const [args, message] of [
      [[path("early")], /takes two snapshots/],
      [[path("early"), path("missing")], /missing: no such file/],
      [[path("text"), path("early")], /text: not a linmem snapshot/],
      [[path("early"), path("late"), "--top", "0"], /--top takes a number above 0/],
    ])
      expect(linmem(["diff", ...args])).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(message),
      });
  });
});
