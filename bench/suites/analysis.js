import { analyseHeap, decodeSnapshot, encodeSnapshot, totalsByType } from "linmem/snapshot";
import { tool } from "../../test/support/tools.js";
import { SHAPES, snapshotOfShape } from "../analysis/heaps.js";
import { quantile } from "../measure.js";

const BLOCKS = 1_000_000;
const RUNS = 3;

/** @type {import("../measure.js").Comparison[]} */
export default Object.entries(SHAPES).map(([shape, title]) => ({
  title: `Typing and retention of ${title}`,
  skip: !tool("clang") && "clang was not found; put it on PATH or set LINMEM_CLANG",
  prepare: ({ tiny }) => ({
    async figures() {
      const blocks = tiny ? 400 : BLOCKS;
      const [quarter, whole] = [
        await secondsFor(shape, blocks / 4),
        await secondsFor(shape, blocks),
      ];
      return [
        { name: "a quarter of a million blocks", value: quarter, unit: "s" },
        { name: "a million blocks", value: whole, unit: "s", atMost: 5 },
        { name: "four times the blocks", value: whole / quarter, unit: "times" },
      ];
    },
  }),
}));

async function secondsFor(shape, blocks) {
  // Read from a file, as the command and the page have it, it keeps no checker alive.
  const snapshot = await decodeSnapshot(await encodeSnapshot(await snapshotOfShape(shape, blocks)));
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    const analysis = analyseHeap(snapshot);
    const seconds = (performance.now() - start) / 1000;
    const typed = totalsByType(analysis.blocks).filter(({ inferred }) => inferred);
    const count = typed.reduce((sum, each) => sum + each.count, 0);
    if (count < 0.9 * blocks) throw new Error(`only ${count} of ${blocks} blocks were typed`);
    return seconds;
  });
  return quantile(times, 0.5);
}
