import { ESLint } from "eslint";
import { expect, test } from "vitest";
import { ROOT } from "../support/scratch.js";

test("the linter finds a test's import of a file or a name that has moved", async () => {
  const lines = [
    'import { WasmFile } from "../../dist/binary/sections.js";',
    'import { moved } from "../../dist/binary/sections.js";',
    'import { gone } from "../../dist/binary/gone.js";',
    'import { Renamed } from "../../host/inspector/race/race.ts";',
    'import { removed } from "linmem/check";',
    'export default [WasmFile, moved, gone, Renamed, removed, import("../../dist/gone.js")];',
  ];
  const filePath = "test/lint/planted.js";
  const [{ messages }] = await new ESLint({ cwd: ROOT }).lintText(lines.join("\n"), { filePath });
  expect(messages.map(({ line, ruleId }) => `${line} ${ruleId}`)).toEqual([
    "2 import-x/named",
    "3 import-x/no-unresolved",
    "4 import-x/named",
    "5 import-x/named",
    "6 import-x/no-unresolved",
  ]);
});
