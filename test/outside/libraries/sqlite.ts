// Debian's sqlite3.h against the release build that sql.js publishes. No signature is written here.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { cString, deref } from "linmem";
import { SQLITE_OK, SQLITE_ROW, SQLITE_TRANSIENT, SQLITE_UTF8 } from "./sqlite3.js";
import { connect, sqlite3_create_function_v2_xFunc, sqlite3_value } from "./sqlite3.js";

const path = process.argv[2]!;
const start = createRequire(import.meta.url)(path) as (settings: object) => Promise<object>;

// Its Module keeps the memory to itself, so that is taken as the module is instantiated.
let memory: WebAssembly.Memory | undefined;
const module = await start({
  instantiateWasm(imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) {
    const bytes = readFileSync(path.replace(/js$/, "wasm"));
    void WebAssembly.instantiate(bytes, imports).then(({ instance }) => {
      memory = Object.values(instance.exports).find((each) => each instanceof WebAssembly.Memory);
      done(instance);
    });
    return {};
  },
});

const { heap, functions: c } = connect(module, {
  memory: memory!,
  overrides: {
    sqlite3_open: { ppDb: "out" },
    sqlite3_prepare_v2: { ppStmt: "out" },
    sqlite3_exec: { errmsg: { free: "sqlite3_free" } },
    sqlite3_column_text: { return: "string" },
  },
});

const [opened, db] = c.sqlite3_open(":memory:");
console.log(opened === SQLITE_OK);
c.sqlite3_exec(
  db,
  "create table t (name, n); insert into t values ('żółć', 1), (null, 2)",
  null,
  null,
);

const twice = heap.callback(sqlite3_create_function_v2_xFunc, (context, _count, values) => {
  const value = heap.read(sqlite3_value, values);
  c.sqlite3_result_int(context, c.sqlite3_value_int(value) * 2);
});
c.sqlite3_create_function_v2(db, "twice", 1, SQLITE_UTF8, null, twice, null, null, null);

function printRow(_user: number, count: number, values: number): number {
  const row = heap.slice(cString, values, count);
  console.log(JSON.stringify(Array.from(row, (_, column) => deref(row, column))));
  return 0;
}
console.log(JSON.stringify(c.sqlite3_exec(db, "select name, twice(n) from t", printRow, null)));
console.log(JSON.stringify(c.sqlite3_exec(db, "select * from none", null, null)));

const [, statement] = c.sqlite3_prepare_v2(db, "select hex(?)", -1, null);
c.sqlite3_bind_blob(statement, 1, Uint8Array.of(0xca, 0xfe), 2, SQLITE_TRANSIENT);
while (c.sqlite3_step(statement) === SQLITE_ROW) console.log(c.sqlite3_column_text(statement, 0));
c.sqlite3_finalize(statement);

try {
  c.sqlite3_sleep(1);
} catch (error) {
  console.log((error as Error).message);
}
if (process.argv[3] !== "forget") c.sqlite3_close_v2(db);
twice.dispose();
