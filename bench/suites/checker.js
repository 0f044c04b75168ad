import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { check } from "linmem/check";
import { loadSqlite, runWorkload, sqliteBytes } from "../sqlite.js";

const MIB = 2 ** 20;
const REWRITE = fileURLToPath(new URL("../cold/rewrite.js", import.meta.url));

const bytes = sqliteBytes();
const checked = (options) => loadSqlite((imports) => check(bytes, imports, options));

/** @type {import("../measure.js").Comparison[]} */
export default [
  {
    title: "SQLite (sql.js's debug build): 20,000 inserts, an index and four queries",
    unit: "run",
    plan: { warmUps: 3, rounds: 9 },
    goals: [
      { subject: "full check", baseline: "plain", within: 4 },
      { subject: "full check", baseline: "plain", within: 2 },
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
        figures() {
          const { findings } = full.checker.report();
          return [{ name: "findings", value: findings.length, unit: "found", atMost: 0 }];
        },
      };
    },
  },
  {
    title: "Rewriting that module, in a new process",
    prepare: () => ({
      figures() {
        const milliseconds = Number(execFileSync(process.execPath, [REWRITE]));
        return [{ name: "rewrite", value: milliseconds, unit: "ms", atMost: 2000 }];
      },
    }),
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
];
