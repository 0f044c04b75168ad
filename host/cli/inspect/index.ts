import { once } from "node:events";
import { openAsBlob } from "node:fs";
import { hasWasmMagic } from "../../binary/sections.js";
import { messageOf } from "../../errors.js";
import { show } from "../../phrases.js";
import { InputError, Status, parseArguments } from "../../shell/command.js";
import { blamingFile, checkReadable } from "../../shell/files.js";
import { writeLines } from "../../shell/terminal.js";
import { readHeader } from "../../snapshot/container.js";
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
  console.log(url);
  writeLines([[["dim", "The inspector is running. Ctrl-C stops it."]]], process.stderr);
  if (!values["no-open"]) openInBrowser(url, file !== undefined || sources.length > 0);
  await stopped;
  server.close().closeAllConnections();
  return Status.fine;
}

/** What the first bytes show to be wrong is said here. The page checks the rest. */
async function checkKind(file: string): Promise<void> {
  checkReadable(file);
  const contents = await openAsBlob(file);
  if (hasWasmMagic(new Uint8Array(await contents.slice(0, 4).arrayBuffer()))) return;
  await blamingFile(file, () => readHeader(contents));
}

async function listen(port: number, file: string | undefined, sources: string[]): Promise<Served> {
  try {
    return await serve(port, file, sources);
  } catch (error) {
    if (error instanceof InputError) throw error;
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE")
      throw new InputError(`cannot serve on port ${port}: ${messageOf(error)}`);
    writeLines([[`Port ${port} is busy, so another is used.`]], process.stderr);
    return serve(0, file, sources);
  }
}
