import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

// The same as `npx asc --target debug` in this folder. Only a debug build says what escaped.
const baseDir = fileURLToPath(new URL(".", import.meta.url));
const { error } = await asc.main(["--baseDir", baseDir, "--target", "debug"], {
  stderr: process.stderr,
});
if (error) process.exit(1);

const { handle, figures } = await import("./build/handler.js");
const get = (target) => handle(`GET ${target} HTTP/1.1\r\nHost: shop\r\nX-Request-Id: 7\r\n\r\n`);

for (let i = 0; i < 999; i++) get(`/products?q=${i % 3 ? "tea" : "milk"}`);
console.log(get("/products?q=Coffee").replaceAll("\r\n", "\n"));
console.log(`\n${figures()}`);
