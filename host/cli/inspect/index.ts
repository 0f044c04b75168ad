import { once } from "node:events";
import { existsSync } from "node:fs";
import { HEADER_SIZE, hasWasmMagic } from "../../binary/sections.js";
import { messageOf } from "../../errors.js";
import { STDERR } from "../../files/destination.js";
import { show } from "../../phrases.js";
import { InputError, Status, parseArguments } from "../../shell/command.js";
import { blamingFile, checkModule, isDirectory, isFile, reading } from "../../shell/files.js";
import { writeLines, writeText } from "../../shell/terminal.js";
import { readOutline } from "../../snapshot/container.js";
import { withSnapshotFile } from "../../snapshot/file.js";
import { openInBrowser } from "./browser.js";
import { serve, type Served } from "./server.js";

const DEFAULT_PORT = 7420;
const MAX_PORT = 65_535;

export const help = `Usage: linmem inspect [file] [options]

Serves the inspector to this machine, and opens it in your browser.
The file is a snapshot or a .wasm module. Ctrl-C stops the server.
The printed URL has a secret, without which no file is served.

Options:
  --source PATH   show findings' source lines from this directory or file; may be repeated
  --port N        the port, or 0 for any (default ${DEFAULT_PORT}); if it is busy, another is taken
  --no-open       only print the URL`;

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArguments(args, {
    source: { type: "string", multiple: true },
    port: { type: "string" },
    "no-open": { type: "boolean" },
  });
  const { port = String(DEFAULT_PORT), source: sources = [] } = values;
  const [file, extra] = positionals;
  if (extra !== undefined) throw new InputError("inspect takes one file; drop others on the page");
  if (!/^\d+$/.test(port) || Number(port) > MAX_PORT)
    throw new InputError(`--port takes a number up to ${MAX_PORT}, not ${show(port)}`);
  if (file !== undefined) await checkKind(file);

  const { server, url } = await listen(Number(port), file, sources);
  const stopped = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  try {
    writeText(`${url}\n`);
    writeLines([[["dim", "The inspector is running. Ctrl-C stops it."]]], STDERR);
    if (!values["no-open"]) openInBrowser(url, file !== undefined || sources.length > 0);
    await stopped;
  } finally {
    server.close().closeAllConnections();
  }
  return Status.fine;
}

/** What the outline of the file shows to be wrong is said here. The page checks the rest. */
async function checkKind(path: string): Promise<void> {
  if (existsSync(path) && !isFile(path) && !isDirectory(path))
    throw new InputError(
      `${path}: the page reads it again at each load, so it cannot be a pipe or a device`,
    );
  if (reading(path, (file) => hasWasmMagic(file.read(0, HEADER_SIZE)))) checkModule(path);
  else await blamingFile(path, () => withSnapshotFile(path, readOutline));
}

async function listen(port: number, file: string | undefined, sources: string[]): Promise<Served> {
  try {
    return await serve(port, file, sources);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE")
      throw new InputError(`cannot serve on port ${port}: ${messageOf(error)}`);
    writeLines([[`Port ${port} is busy, so another is used.`]], STDERR);
    return serve(0, file, sources);
  }
}
