// SQLite's release build as sql.js ships it, and a workload.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const GLUE = require.resolve("sql.js/dist/sql-wasm.js");

export const SQLITE_FILE = require.resolve("sql.js/dist/sql-wasm.wasm");
export const sqliteBytes = () => readFileSync(SQLITE_FILE);

/** `instantiate` takes the imports, and resolves to an object with an `instance`. */
export async function loadSqlite(instantiate) {
  // The glue keeps the first instance that it makes, so each needs a copy of it.
  delete require.cache[GLUE];
  let loaded;
  const SQL = await require(GLUE)({
    instantiateWasm(imports, done) {
      instantiate(imports).then((result) => done((loaded = result).instance));
      return {};
    },
  });
  return { ...loaded, SQL };
}

/** Inserts, an index and queries. Returns a checksum of the answers. */
export function runWorkload(SQL, rows) {
  const db = new SQL.Database();
  db.run(
    "CREATE TABLE items (id INTEGER PRIMARY KEY, name TEXT, shelf INTEGER, price REAL); BEGIN",
  );
  const insert = db.prepare("INSERT INTO items VALUES (?, ?, ?, ?)");
  for (let id = 0; id < rows; id++)
    insert.run([id, `item ${(id * 7919) % rows}`, id % 97, (id % 1000) / 4]);
  insert.free();
  db.run("COMMIT; CREATE INDEX by_name ON items (name)");

  let checksum = 0;
  for (const query of [
    "SELECT count(*) + sum(price) FROM items GROUP BY shelf",
    "SELECT count(*) FROM items WHERE name LIKE '%12%'",
    "SELECT sum(b.shelf) FROM items a JOIN items b ON b.name = 'item ' || a.id",
    "SELECT id FROM items ORDER BY price DESC, name LIMIT 100",
  ]) {
    const statement = db.prepare(query);
    while (statement.step()) checksum = (checksum * 31 + statement.get()[0] * 4) % 1_000_000_007;
    statement.free();
  }
  db.close();
  return checksum;
}
