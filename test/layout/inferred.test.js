import { expect, test } from "vitest";
import { spawnSync } from "node:child_process";
import { ROOT } from "../support/scratch.js";

test("TypeScript infers values and views from a layout", () => {
  const flags = [
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--target",
    "esnext",
    "--module",
    "nodenext",
  ];
  const { stdout, status } = spawnSync(
    process.execPath,
    [
      "node_modules/typescript/bin/tsc",
      ...flags,
      "test/layout/inferred.ts",
      "test/layout/inferred-exactly.ts",
    ],
    { cwd: ROOT, encoding: "utf8" },
  );
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
}, 60_000);
