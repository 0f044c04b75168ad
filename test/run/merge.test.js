import { expect, test } from "vitest";
import { mergeReports } from "../../dist/run/merge.js";

const CLEAN = { findings: [], suppressed: 0, modules: [], unchecked: [], heapChecked: true };
const stack = (line) => [{ file: "app.js", line }];
const holding = (...lines) => ({
  ...CLEAN,
  possiblyLost: [{ kind: "leak", size: 8, count: 1, stack: stack(lines[0]) }],
  live: {
    bytes: 1000,
    blocks: 50,
    sites: lines.map((line) => ({ stack: stack(line), bytes: line, blocks: 1 })),
  },
});

test("live heaps and doubtful leaks add up, and the ten largest sites are kept", () => {
  const { live, possiblyLost } = mergeReports([
    holding(7, 6, 5, 4, 3, 2, 1),
    CLEAN,
    holding(7, 13, 12, 11, 10, 9),
  ]);
  expect(live).toMatchObject({ bytes: 2000, blocks: 100 });
  expect(live.sites.map(({ bytes }) => bytes)).toEqual([14, 13, 12, 11, 10, 9, 6, 5, 4, 3]);
  expect(possiblyLost).toMatchObject([{ size: 16, count: 2 }]);
});

test("with no allocator there is no live total", () => {
  expect(mergeReports([CLEAN, CLEAN])).toStrictEqual(CLEAN);
});
