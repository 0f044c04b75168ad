import { expect, test } from "vitest";
import { ROOT } from "../support/scratch.js";
import { typeErrorsIn } from "../support/typescript.js";

test("TypeScript infers values and views from a layout", () => {
  const files = ["test/layout/inferred.ts", "test/layout/inferred-exactly.ts"];
  expect(typeErrorsIn(ROOT, files, { target: "esnext" })).toEqual([]);
});
