import initSqlJs from "sql.js";

const SQL = await initSqlJs();
const db = new SQL.Database(); // must be released
db.run("CREATE TABLE orders (id INTEGER PRIMARY KEY, customer TEXT, total REAL, note BLOB)");
db.run("CREATE INDEX by_customer ON orders (customer)");
db.create_function("initial", (name) => name.at(-1));

const insert = db.prepare("INSERT INTO orders VALUES (?, ?, ?, ?)");
db.run("BEGIN");
for (let id = 0; id < 3000; id++)
  insert.run([id, `żółć ${(id * 7919) % 97}`, id / 8, new Uint8Array(id % 300).fill(id)]);
db.run("COMMIT");
insert.free();
db.run("UPDATE orders SET customer = customer || '!' WHERE id % 5 = 0");
db.run("DELETE FROM orders WHERE id % 7 = 0");
db.run("VACUUM");

const [{ values }] = db.exec(`
  SELECT initial(customer) AS letter, count(*), sum(total), max(length(note)),
    length(json_group_array(customer))
  FROM orders GROUP BY letter ORDER BY letter`);
for (const row of values) console.log(row.join(" "));
console.log(db.exec("PRAGMA integrity_check")[0].values[0][0]);

if (process.argv[2] !== "forget") db.close();
