// Compiles AssemblyScript in this process, against the package as a user's project sees it.

import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import asc from "assemblyscript/asc";
import { instantiate } from "@assemblyscript/loader";
import { ROOT } from "./scratch.js";

/**
 * @param sources The text of `main.ts`, or an object of files with the entry as `main.ts`.
 * @param options.fault `[file, sound, faulty]`: a change to a file of `assembly/`, for this build.
 * @returns `{ bytes, files, messages }`. Without `bytes`, it did not compile.
 */
export async function tryCompile(sources, options = {}) {
  const { transforms = ["linmem/transform"], flags = [], fault } = options;
  const given = typeof sources === "string" ? { "main.ts": sources } : sources;
  const stderr = asc.createMemoryStream();
  const files = {};
  const args = ["main.ts", "--outFile", "main.wasm", "--baseDir", ROOT, "--noColors", ...flags];
  const { error } = await asc.main(
    [...args, ...transforms.flatMap((name) => ["--transform", name])],
    {
      stderr,
      readFile(name, baseDir) {
        if (name.endsWith("asconfig.json")) return null;
        if (Object.hasOwn(given, name)) return given[name];
        const path = resolve(baseDir, name);
        const text = existsSync(path) ? readFileSync(path, "utf8") : null;
        const isFaulty = fault && name.endsWith(`assembly/${fault[0]}`);
        return text && isFaulty ? text.replace(fault[1], fault[2]) : text;
      },
      writeFile: (name, contents) => void (files[name] = contents),
    },
  );
  return {
    bytes: error ? undefined : files["main.wasm"],
    files,
    messages: stderr.toString() + (error?.stack ?? ""),
  };
}

export async function compile(sources, options) {
  const { bytes, messages } = await tryCompile(sources, options);
  if (!bytes) throw new Error(messages);
  return bytes;
}

/** The exports of a new instance, with the loader's helpers. An abort throws its message. */
export async function load(bytes, imports = {}) {
  return (await instantiate(bytes, imports)).exports;
}
