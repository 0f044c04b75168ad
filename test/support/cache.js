// Keeps what the compilers wrote from one run of the tests to the next. An entry is named by a hash
// of its inputs, apart from the system's headers and libraries. LINMEM_NO_CACHE turns the cache off.

import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync } from "node:fs";
import { statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Deserializer, Serializer } from "node:v8";
import { ROOT } from "./scratch.js";

const UNUSED_DAYS = 14;
const DIGEST_LENGTH = 64;

const folder = () => process.env.LINMEM_CACHE ?? join(ROOT, "node_modules/.cache/linmem-tests");

export const digestOf = (contents) => createHash("sha256").update(contents).digest("hex");

const pathOf = (key) => join(folder(), digestOf(JSON.stringify(key)));

/** What was stored under `key`, which is any JSON. A damaged entry counts as none. */
export function recall(key) {
  if (process.env.LINMEM_NO_CACHE) return undefined;
  const path = pathOf(key);
  if (!statSync(path, { throwIfNoEntry: false })) return undefined;
  const entry = readFileSync(path);
  const body = entry.subarray(DIGEST_LENGTH);
  if (entry.toString("latin1", 0, DIGEST_LENGTH) !== digestOf(body)) return undefined;
  utimesSync(path, new Date(), new Date());
  // Unlike v8.deserialize, this gives each array of bytes a buffer of its own, as wabt needs.
  const reader = new Deserializer(body);
  reader.readHeader();
  return reader.readValue();
}

/** Another process may store the same entry meanwhile, so it appears in one step. */
export function store(key, value) {
  if (process.env.LINMEM_NO_CACHE) return;
  const writer = new Serializer();
  writer.writeHeader();
  writer.writeValue(value);
  const body = writer.releaseBuffer();
  const draft = join(folder(), randomUUID());
  mkdirSync(folder(), { recursive: true });
  writeFileSync(draft, Buffer.concat([Buffer.from(digestOf(body)), body]));
  renameSync(draft, pathOf(key));
}

export function removeUnusedEntries() {
  const oldest = Date.now() - UNUSED_DAYS * 24 * 60 * 60 * 1000;
  mkdirSync(folder(), { recursive: true });
  for (const name of readdirSync(folder())) {
    const path = join(folder(), name);
    if (statSync(path, { throwIfNoEntry: false })?.mtimeMs < oldest) rmSync(path, { force: true });
  }
}

/** The text of a file, or undefined if there is none. */
export function textAt(path) {
  const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
  return isFile ? readFileSync(path, "utf8") : undefined;
}
