import { PGlite } from "@electric-sql/pglite";

const db = await PGlite.create();
await db.exec(`
  CREATE TABLE orders (id serial PRIMARY KEY, customer text, total numeric, details jsonb);
  CREATE INDEX ON orders (customer);
  INSERT INTO orders (customer, total, details)
    SELECT 'żółć ' || n % 7, n / 8.0, jsonb_build_object('items', n % 5)
    FROM generate_series(1, 3000) AS n`);
await db.transaction(async (transaction) => {
  await transaction.query("DELETE FROM orders WHERE id % $1 = 0", [11]);
  await transaction.query("UPDATE orders SET total = total * 2 WHERE customer = $1", ["żółć 3"]);
});
await db.query("INSERT INTO orders (id) VALUES (1)").catch(({ message }) => console.log(message));

const { rows } = await db.query(`
  SELECT customer, count(*), round(sum(total), 2) AS total, sum((details->>'items')::int) AS items
  FROM orders GROUP BY customer ORDER BY customer`);
for (const row of rows) console.log(Object.values(row).join(" "));

if (process.argv[2] !== "forget") await db.close();
