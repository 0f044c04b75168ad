import { check } from "linmem/check";
import { debugBuilds } from "../checker/debug-builds.js";
import { findingsOf } from "../checker/findings.js";
import { rewriting } from "../checker/rewriting.js";
import { againstSanitizer } from "../checker/sanitizer.js";
import { loadSqlite, runWorkload, sqliteBytes } from "../sqlite.js";

const MIB = 2 ** 20;
/** From Node 22 the engine has multi-memory, so a probe needs no call. */
const SLOWDOWN_GOAL = parseInt(process.versions.node) >= 22 ? 2.5 : 3.5;

const bytes = sqliteBytes();
const checked = (options) => loadSqlite((imports) => check(bytes, imports, options));

/** @type {import("../measure.js").Comparison[]} */
export default [
  {
    title: "SQLite (sql.js's release build): 20,000 inserts, an index and four queries",
    unit: "run",
    plan: { warmUps: 3, rounds: 9 },
    goals: [
      { subject: "full check", baseline: "plain", within: SLOWDOWN_GOAL },
      { subject: "heap profile", baseline: "plain", within: 1.5 },
    ],
    async prepare({ tiny }) {
      const rows = tiny ? 100 : 20_000;
      const plain = await loadSqlite((imports) => WebAssembly.instantiate(bytes, imports));
      const [full, profile] = [await checked(), await checked({ mode: "profile" })];
      return {
        contenders: {
          plain: () => runWorkload(plain.SQL, rows),
          "heap profile": () => runWorkload(profile.SQL, rows),
          "full check": () => runWorkload(full.SQL, rows),
        },
        figures: () => [findingsOf(full.checker)],
      };
    },
  },
  {
    title: "The checker's memory, after one run of that workload and after ten more",
    prepare: ({ tiny }) => ({
      async figures() {
        const { SQL, checker } = await checked();
        const after = (runs) => {
          for (let run = 0; run < runs; run++) runWorkload(SQL, tiny ? 10 : 20_000);
          globalThis.gc();
          return (process.memoryUsage().heapUsed + checker.memory.buffer.byteLength) / MIB;
        };
        const [early, late] = [after(1), after(10)];
        return [
          { name: "after 1 run", value: early, unit: "MiB" },
          { name: "after 11 runs", value: late, unit: "MiB" },
          { name: "growth", value: late / early, unit: "times", atMost: 1.1 },
        ];
      },
    }),
  },
  againstSanitizer,
  ...debugBuilds,
  ...rewriting,
];
