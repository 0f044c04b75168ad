import { readFileSync } from "node:fs";
import { check } from "linmem/check";
import { recordHistory, takeSnapshot } from "linmem/snapshot";
import { compileC } from "../support/clang.js";

export const STORE = readFileSync(new URL("store.c", import.meta.url), "utf8");
export const lineOf = (text) => STORE.split("\n").findIndex((line) => line.includes(text)) + 1;

/** Snapshots of store.c: after 10 requests, after 200 more, and after it has lost a list of 40. */
export async function storeSnapshots(flags = ["-O0", "-g"]) {
  const imports = { wasi_snapshot_preview1: new Proxy({}, { get: () => () => 0 }) };
  const { instance, checker } = await check(compileC(STORE, flags), imports, {
    name: "store.wasm",
  });
  const { serve, lose } = instance.exports;
  recordHistory(checker);
  const after = (call) => (call(), takeSnapshot(checker));
  return {
    early: after(() => serve(10)),
    late: after(() => serve(200)),
    leaked: after(() => lose(40)),
  };
}
