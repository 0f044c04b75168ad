// Puts the checkout into its own node_modules. The built-in module, tests, examples and benchmarks
// then reach the package by its name, as its users do; asc has no other way to find it.

import { existsSync, rmSync, symlinkSync } from "node:fs";
import { fileURLToPath } from "node:url";

export function linkSelf() {
  const link = fileURLToPath(new URL("../node_modules/linmem", import.meta.url));
  if (existsSync(link)) return;
  rmSync(link, { force: true });
  symlinkSync("..", link, "junction");
}
