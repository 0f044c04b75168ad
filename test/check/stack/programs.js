// The programs of the stack corpus. They have the marks of `../corpus/cases.js`, and one more:
//
//   overruns NAME     the variable that the case's finding must name; an `alloca` block has none

import { fileURLToPath } from "node:url";
import { readProgram } from "../corpus/cases.js";

const FAULTY = ["indexing.c", "callees.c", "libc.c", "dynamic.c", "statics.c", "classes.cpp"];
const CORRECT = ["correct.c", "idioms.c", "correct.cpp"];

export const pathOf = (file) => fileURLToPath(new URL(file, import.meta.url));

/** Every file that a build compiles. */
export const SOURCES = [...FAULTY, ...CORRECT, "opaque.c"];

/** Each is `{ name, file }`, and a faulty one has the `line` of its fault and perhaps a `variable`. */
export const CASES = [...FAULTY, ...CORRECT].flatMap(readCases);

function readCases(file) {
  const { source, cases } = readProgram(`../stack/${file}`);
  const lines = source.split("\n");
  let start = 0;
  return cases.map(({ name, finds }) => {
    const end = lines.indexOf("}", lines.indexOf(`CASE(${name}) {`));
    const [, variable] = / \/\/ overruns (\w+)$/m.exec(lines.slice(start, end).join("\n")) ?? [];
    start = end;
    return { name, file, line: finds, variable };
  });
}
