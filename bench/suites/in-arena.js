// One source, with the decorator and on each of the stock runtimes.

import { existsSync } from "node:fs";
import { installed } from "../../test/outside/installed.js";
import { instantiate, instantiateStock } from "../build-module.js";

const GC = "incremental GC";
/** How each is built, and the export that the host calls between calls. */
const RUNTIMES = {
  "@inArena": { build: instantiate },
  [GC]: { build: instantiateStock },
  "minimal GC": { build: instantiateStock, flags: ["--runtime", "minimal"], ending: "__collect" },
  stub: { build: instantiateStock, flags: ["--runtime", "stub"], ending: "resetStub" },
};
const ALL = Object.keys(RUNTIMES);
/** A reset of the stub runtime would leave these workloads' globals dangling. */
const COLLECTED = ALL.filter((name) => name !== "stub");
const JSON_AS = installed("json-as/transform/lib/index.js");

const COURSES = [
  { title: "Vector arithmetic", work: "vectors", count: 1000, faster: 4 },
  { title: "A linked list", work: "list", count: 1000, faster: 4, chart: "small objects" },
  { title: "A linked list", work: "list", count: 100_000, faster: 4 },
  { title: "A binary tree", work: "tree", count: 1023, faster: 3, chart: "trees" },
  { title: "A binary tree", work: "tree", count: 65_535, faster: 3 },
  { title: "Strings", work: "strings", unit: "row", count: 500, faster: 2, chart: "strings" },
  { title: "Maps", work: "maps", unit: "entry", count: 500, faster: 2, chart: "maps" },
  { title: "The example's handler", work: "requests", unit: "request", count: 10, calls: 300 },
  { title: "A list that escapes", work: "escapingList", count: 1000, within: 1.3 },
  { title: "Strings that escape", work: "escapingStrings", count: 1000, within: 1.3 },
  {
    title: "Calls that return their one object",
    work: "escapingResults",
    count: 1000,
    within: 1.3,
  },
  {
    title: "json-as, an order of 20 lines",
    file: "json.ts",
    flags: ["--transform", JSON_AS, "--path", installed(""), "--enable", "simd"],
    skip:
      !existsSync(JSON_AS) && "json-as is not installed; run node scripts/setup.js test/outside",
    work: "orders",
    unit: "order",
    count: 10,
    calls: 100,
  },
];

export default COURSES.map(
  ({ title, unit = "object", faster, within, chart, skip, ...course }) => ({
    title: course.calls ? title : `${title}, ${course.count.toLocaleString("en")} a call`,
    unit,
    skip,
    plan: { warmUps: 4, rounds: 15 },
    goals: [
      {
        subject: "@inArena",
        baseline: GC,
        faster,
        within,
        chart: chart && `@inArena, ${chart}: against the ${GC}`,
      },
    ],
    async prepare({ tiny }) {
      const { count, calls = Math.ceil(200_000 / count) } = tiny ? { count: 7, calls: 2 } : course;
      const contenders = {};
      const memories = {};
      for (const name of within ? COLLECTED : ALL) {
        const { build, flags = [], ending } = RUNTIMES[name];
        const exports = await build(
          course.file ?? "ordinary.ts",
          ...(course.flags ?? []),
          ...flags,
        );
        // With globals in the heap, the stub runtime cannot be reset, and only grows.
        const end = course.calls && name === "stub" ? undefined : exports[ending];
        memories[name] = exports.memory;
        contenders[name] = () => {
          let checksum = 0;
          for (let call = 0; call < calls; call++) {
            checksum += exports[course.work](count, call);
            end?.();
          }
          return checksum;
        };
      }
      const details = (name) => ({ peakBytes: memories[name].buffer.byteLength });
      return { operations: count * calls, contenders, details };
    },
  }),
);
