#!/usr/bin/env node

import { readFileSync } from "node:fs";
import { LinmemError } from "../errors.js";
import { STDERR } from "../files/destination.js";
import { InputError, Status, type Command } from "../shell/command.js";
import { writeLines, writeText } from "../shell/terminal.js";

const COMMANDS = new Map<string, () => Promise<Command>>([
  ["verify", () => import("./verify.js")],
  ["layout", () => import("./layout.js")],
  ["bindings", () => import("./bindings.js")],
  ["check", () => import("./check/index.js")],
  ["diff", () => import("./diff.js")],
  ["inspect", () => import("./inspect/index.js")],
]);

const HELP = `Usage: linmem <command> [options]

C-compatible memory for WebAssembly.

Commands:
  verify [module.wasm | header.h]         check offsets and byte round-trips
  layout <module.wasm | header.h> [Type…] show layouts with their holes, or write definitions
  bindings <header.h… | module.wasm>      write a typed TypeScript module for a library
  check <module.wasm> [-- args]           run a module, and find leaks and heap corruption
  diff <before> <after>                   show what grew between two snapshots
  inspect [file]                          see a memory in the browser

Options:
  -h, --help      show this text, or a command's
  -v, --version   show the version

Exit status: 0 fine, 1 a mismatch or finding, 2 bad usage or input.`;

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    writeText(`${HELP}\n`, STDERR);
    return Status.badInput;
  }
  // What follows `--` belongs to the program that a command runs.
  const own = [name, ...args].slice(0, args.includes("--") ? args.indexOf("--") + 1 : undefined);
  const command = await COMMANDS.get(name === "help" ? (args[0] ?? "") : name)?.();
  if (name === "help" || own.includes("--help") || own.includes("-h"))
    writeText(`${command?.help ?? HELP}\n`);
  else if (own.includes("--version") || own.includes("-v")) writeText(`${version()}\n`);
  else if (command) return command.run(args);
  else
    throw new InputError(
      `"${name}" is not a command: use ${[...COMMANDS.keys()].join(", ")} or --help`,
    );
  return Status.fine;
}

function version(): string {
  const manifest = readFileSync(new URL("../../package.json", import.meta.url), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  if (error instanceof InputError || error instanceof LinmemError)
    writeLines([[["red", "linmem:"], ` ${error.message}`]], STDERR);
  else console.error(error);
  process.exitCode = Status.badInput;
}
