// Files in and out. A file gets a tab only once all of it has been read, so a bad one costs nothing.

import { hasWasmMagic } from "../binary/sections.js";
import { download } from "../download.js";
import { messageOf } from "../errors.js";
import { MAX_ARRAY_SIZE, hasSnapshotMagic } from "../snapshot/container.js";
import { encodeSnapshot, snapshotOfModule } from "../snapshot/index.js";
import type { Snapshot } from "../snapshot/index.js";
import { decodeWithWorkers } from "./inflating/decode.js";
import { current, show } from "./state/session.js";
import { reporting, say } from "./state/status.js";
import { Subject } from "./state/subject.js";
import { formatSize } from "./text.js";

export function openFile(name: string, contents: Blob | Promise<Blob>): Promise<void> {
  say(`Opening ${name}…`);
  return reporting(async () => {
    try {
      show(new Subject(name, await read(name, await contents)));
    } catch (error) {
      throw new Error(`${name}: ${messageOf(error)}`, { cause: error });
    }
    say(`Opened ${name}.`);
  });
}

/** The file that the server was started with. */
export function openNamedFile(name: string): Promise<void> {
  const fetched = fetch("file").then(async (response) => {
    if (!response.ok) throw new Error(await response.text());
    return response.blob();
  });
  return openFile(name, fetched);
}

async function read(name: string, file: Blob): Promise<Snapshot> {
  const start = new Uint8Array(await file.slice(0, 8).arrayBuffer());
  if (file.size === 0 || hasSnapshotMagic(start)) return decodeWithWorkers(file);
  if (!hasWasmMagic(start)) throw new Error("neither a linmem snapshot nor a WebAssembly module");
  if (file.size > MAX_ARRAY_SIZE) throw new Error(`too large, at ${formatSize(file.size)}`);
  return snapshotOfModule(await file.arrayBuffer(), { name });
}

export function saveCurrent(): Promise<void> {
  return reporting(async () => {
    const { title, snapshot } = current.value!;
    const bytes = await encodeSnapshot(snapshot.value);
    const file = new File([bytes], `${title.replace(/\.(linmem|wasm)$/, "")}.linmem`);
    download(file);
    say(`Saved ${file.name}, ${formatSize(bytes.length)}.`);
  });
}
