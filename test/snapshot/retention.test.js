import fc from "fast-check";
import { array, cString, createSandbox, addressOf, i32, pointer, struct, u8 } from "linmem";
import { analyseHeap, formatPath, takeSnapshot } from "linmem/snapshot";
import { expect, test } from "vitest";
import { madeUp, to } from "./made-up.js";

const Node = struct("Node", { key: i32, next: pointer(() => Node), name: cString });
const head = (position) => ({ name: "head", layout: pointer(Node), words: [to(position)] });
const TEXT = { words: [0x6261] };

function analysed(blocks, options) {
  const { snapshot, at } = madeUp(blocks, options);
  const analysis = analyseHeap(snapshot);
  const of = (position) => analysis.retentionOf(at(position));
  return { analysis, at, of, pathTo: (position) => formatPath(of(position).path) };
}

/** By the definition: what a search from the starts finds, with one node taken away. */
function distances(edges, starts, without) {
  const found = new Map(starts.filter((node) => node !== without).map((node) => [node, 0]));
  for (const [node, distance] of found)
    for (const next of edges[node])
      if (next !== without && !found.has(next)) found.set(next, distance + 1);
  return found;
}

test("paths, referrers and retained bytes are those of the definitions, in any graph", () => {
  const graphs = fc.integer({ min: 2, max: 24 }).chain((count) =>
    fc.array(fc.array(fc.integer({ min: 1, max: count - 1 }), { maxLength: 3 }), {
      minLength: count,
      maxLength: count,
    }),
  );
  fc.assert(
    fc.property(graphs, (edges) => {
      const sizeOf = (node) => 12 + 4 * node;
      const { analysis, at, of } = analysed(
        edges.map((targets, node) => ({
          size: sizeOf(node),
          words: targets.map((each) => to(each)),
          name: node ? undefined : "root",
        })),
      );
      const held = distances(edges, [0]);
      const nodes = [...edges.keys()].slice(1);
      const tops = analysis.lost().branches;
      const heads = nodes.filter((node) => tops.some(({ block }) => block.address === at(node)));
      const lostEdges = edges.map((targets) => targets.filter((each) => !held.has(each)));
      const lost = distances(lostEdges, heads);
      expect(held.size + lost.size).toBe(edges.length);
      for (const each of heads)
        expect(
          distances(
            lostEdges,
            heads.filter((other) => other !== each),
          ).has(each),
        ).toBe(false);

      for (const node of nodes) {
        const [all, without] = held.has(node)
          ? [held, distances(edges, [0], node)]
          : [lost, distances(lostEdges, heads, node)];
        const kept = [...all.keys()].filter((each) => !without.has(each));
        const { path, ...retention } = of(node);
        expect(retention).toMatchObject({
          status: held.has(node) ? "held" : "lost",
          retainedBlocks: kept.length,
          retainedBytes: kept.reduce((sum, each) => sum + sizeOf(each), 0),
          referrerCount: edges
            .flatMap((targets, from) => (from === node ? [] : targets))
            .filter((each) => each === node).length,
        });
        if (held.has(node))
          expect(path.reduce((sum, { repeats }) => sum + repeats, 0)).toBe(held.get(node));
      }
    }),
    { numRuns: 300 },
  );
});

test("a path has the names of its fields, with repeats counted", () => {
  const { pathTo, of, at } = analysed([
    head(1),
    { words: [1, to(2), 0] },
    { words: [2, to(3), to(4)] },
    { words: [3, 0, to(5)] },
    TEXT,
    TEXT,
  ]);
  expect([pathTo(4), pathTo(5)]).toEqual(["head → next → name", "head → next ×2 → name"]);
  expect(of(2).referrers).toMatchObject([
    { name: "next", address: at(1) + 4, block: { type: "Node" }, doubtful: false },
  ]);
  expect(of(0)).toMatchObject({ path: [], retainedBlocks: 5, retainedBytes: 44 });
});

test("elements, nested fields and untyped words have names too", () => {
  const Cache = struct("Cache", {
    count: i32,
    rows: array(struct("Row", { id: i32, data: pointer() }), 2),
  });
  const { pathTo } = analysed([
    { name: "cache", layout: Cache, words: [0, 0, 0, 0, to(1)] },
    { words: [0, 0, to(2)] },
    TEXT,
  ]);
  expect(pathTo(2)).toBe("cache.rows[1].data → +8");
});

test("a long path is shown by its ends", () => {
  const chain = Array.from({ length: 30 }, (_, nth) => ({
    words: nth % 2 ? [0, to(nth + 2)] : [to(nth + 2), 0],
  }));
  const { pathTo } = analysed([{ name: "first", words: [to(1)] }, ...chain, TEXT]);
  expect(pathTo(31)).toBe("first+0 → +0 → +4 → +0 → (23 more) → +0 → +4 → +0 → +4");
});

test("a number that looks like an address holds a block only if nothing else does, and in doubt", () => {
  const blocks = (next) => [
    head(1),
    { words: [to(3), to(2), 0] },
    { words: [0, next, 0] },
    { size: 12 },
  ];
  const sure = analysed(blocks(to(3)));
  expect([sure.pathTo(3), sure.of(2).retainedBlocks]).toEqual(["head → next ×2", 2]);
  const unsure = analysed(blocks(0));
  expect([unsure.pathTo(3), unsure.of(3).status]).toEqual(["head → key", "doubtful"]);
});

test("a number that falls in the middle of a block holds nothing, unless it may be a tagged pointer", () => {
  const statusAt = (offset) =>
    analysed([head(1), { words: [to(2, offset), 0, 0] }, { size: 12 }]).of(2).status;
  expect([statusAt(8), statusAt(1)]).toEqual(["lost", "doubtful"]);
});

test("a pointer that is kept in bytes holds", () => {
  const pool = { name: "pool", layout: array(u8, 8), words: [0, to(1)] };
  expect(analysed([pool, TEXT]).of(1).status).toBe("held");
});

test("the runtime holds only what nothing else does", () => {
  const blocks = [head(1), { words: [1, 0, 0] }, TEXT];
  const { at } = madeUp(blocks);
  const roots = { words: [at(0)], globals: [], pinned: [], kept: [at(1), at(2)] };
  const { of, pathTo } = analysed(blocks, { roots });
  expect([pathTo(1), of(0).retainedBytes, pathTo(2)]).toEqual(["head", 12, "the runtime"]);
});

test("a library's inner fields are left out of a path", () => {
  const Tree = struct("tree", { __size_: i32, __root_: pointer() });
  const Owner = struct("Owner", { items: struct("Unique<Tree>", { pointer: pointer(Tree) }) });
  const { pathTo } = analysed([
    { name: "owner", layout: Owner, words: [to(1)] },
    { words: [0, to(2)] },
    TEXT,
  ]);
  expect(pathTo(2)).toBe("owner.items → __root_");
});

test("a freed block has no retention, and holds nothing", () => {
  const { of } = analysed([head(1), { words: [1, to(2), 0], freedAt: [] }, { size: 12 }]);
  expect([of(1), of(2).status]).toEqual([undefined, "lost"]);
});

test("a lost list is one tree, with its nodes side by side under the head", () => {
  const node = (next, name) => ({ layout: Node, inferred: "site", words: [0, next, to(name)] });
  const { analysis, at } = analysed([node(0, 3), node(to(0), 4), node(to(1), 5), TEXT, TEXT, TEXT]);
  const below = (position) =>
    analysis.branchesOf(at(position)).branches.map(({ name, block }) => [name, block.address]);
  expect(analysis.lost()).toMatchObject({
    count: 1,
    branches: [{ status: "lost", block: { address: at(2) }, retainedBlocks: 6, hasBranches: true }],
  });
  expect(below(2)).toEqual([
    ["name", at(5)],
    ["next", at(1)],
    ["next", at(0)],
  ]);
  expect(below(1)).toEqual([["name", at(4)]]);
});

test("a lost ring is headed by the block that the leak was reported at", () => {
  const ring = [{ words: [to(1)] }, { words: [to(2)] }, { words: [to(0)] }];
  const address = madeUp(ring).at(1);
  const { analysis } = analysed(ring, { findings: [{ kind: "leak", address }] });
  expect(analysis.lost().branches).toMatchObject([{ block: { address }, retainedBlocks: 3 }]);
});

test("a collector's object is held only at its own address, and its header holds nothing", () => {
  const object = (link, field) => ({ header: 16, words: [link, 0, 0, 0, field] });
  const blocks = [object(to(2, 16), to(1, 16)), object(0, to(2)), object(0, 0), object(0, 0)];
  const { at } = madeUp(blocks);
  const roots = {
    words: [],
    globals: [{ name: "main/first", value: at(0) + 16 }],
    pinned: [at(3)],
    kept: [],
  };
  const { of, pathTo } = analysed(blocks, { roots });
  expect([pathTo(1), of(2).status, pathTo(3)]).toEqual(["first → +0", "garbage", "pinned"]);
});

test("a block of a heap that nothing points to is JavaScript's, and not lost", async () => {
  const { heap } = await createSandbox();
  const second = heap.alloc(Node);
  const first = heap.alloc(Node, { next: addressOf(second) });
  expect(analyseHeap(takeSnapshot(heap)).retentionOf(addressOf(first))).toMatchObject({
    status: "host",
    retainedBlocks: 2,
  });
});

test("a list of 100,000 overflows no stack, and the progress only rises", () => {
  const length = 100_000;
  const nodes = Array.from({ length }, (_, nth) => ({
    words: [nth, nth + 1 < length ? to(nth + 2) : 0, 0],
  }));
  const { snapshot, at } = madeUp([head(1), ...nodes]);
  const reports = [];
  const analysis = analyseHeap(snapshot, { onProgress: (done) => reports.push(done) });
  expect(formatPath(analysis.retentionOf(at(length)).path)).toBe("head → next ×99999");
  expect(reports).toEqual(reports.toSorted((a, b) => a - b));
  expect([new Set(reports).size > 5, reports.at(-1)]).toEqual([true, 1]);
});

test("what is no snapshot is refused", () => {
  expect(() => analyseHeap(Promise.resolve())).toThrow(/expected a snapshot/);
});
