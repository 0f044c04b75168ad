// Names for the parts of AssemblyScript's runtime that the library builds on or replaces.
// assembly/alloc/runtime.d.ts declares them.

import { Runtime, type Program } from "assemblyscript";

const TLSF = [
  "__alloc",
  "__realloc",
  "__free",
  "initialize",
  "searchBlock",
  "addMemory",
  "ROOT",
  "Root",
  "ROOT_SIZE",
];
const ITCMS = [
  ...["__new", "__link", "__visit", "__pin", "__unpin", "__collect", "interrupt"],
  ...["threshold", "total", "state", "white", "fromSpace", "Object", "GRANULARITY"],
];

/** Aliases apply in order, and by internal name, so the stock functions stay reachable. */
export function alias({ options }: Program, name: string, internalName: string): void {
  (options.globalAliases ??= new Map()).set(name, internalName);
}

/** For the incremental and minimal runtimes. */
export function nameRuntime(program: Program): void {
  const nameAll = (file: string, names: readonly string[]): void => {
    for (const name of names)
      alias(program, `__${file}_${name.replace(/^__/, "")}`, `~lib/rt/${file}/${name}`);
  };
  nameAll("tlsf", TLSF);
  if (program.options.runtime === Runtime.Incremental) nameAll("itcms", ITCMS);
}
