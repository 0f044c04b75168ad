// Generated types with a value for each, and what clang makes of them.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runCompilerSync } from "../support/compiler.js";
import { scratchDirectory } from "../support/scratch.js";
import { cHeader, cTypeName } from "./c-header.js";
import { generateTypes, isFlexible } from "./generator.js";
import { Random } from "./random.js";
import { cInitializer, sampleOf } from "./samples.js";

const MARKER = "clang's answers:";

export function makeCorpus({ pointerBits = 32, ...options }) {
  const types = generateTypes(options);
  const random = new Random(options.seed + 1);
  const samples = types.records.map((record) => sampleOf(record, random, pointerBits));
  return { ...types, samples, pointerBits, header: cHeader(types) };
}

/** A table that starts with a marker and its own address, so the file is read without running it. */
export function cProgram({ header, samples }) {
  const values = samples.map(
    (sample, index) => `const ${cTypeName(sample.type)} value${index} = ${cInitializer(sample)};`,
  );
  const rows = samples.map(({ type, fields }, index) => {
    const name = cTypeName(type);
    const [last, { elements, type: lastType }] = fields.at(-1);
    const end = isFlexible(lastType)
      ? `__builtin_offsetof(${name}, ${last}[${elements.length}])`
      : 0;
    return `{ (word)&value${index}, sizeof(${name}), _Alignof(${name}), ${end} },`;
  });
  return `${header}
${values.join("\n")}
typedef __UINTPTR_TYPE__ word;
const struct { char marker[${MARKER.length}]; word self, rows[${rows.length}][4]; } answers = { "${MARKER}", (word)&answers, {
${rows.join("\n")}
} };
`;
}

/** The linked module, and `{ size, align, bytes }` for each record, with the bytes in hex. */
export function askClang(corpus, flags = []) {
  const cwd = scratchDirectory({ "main.c": cProgram(corpus) });
  const args = [
    `--target=wasm${corpus.pointerBits}`,
    "-w",
    "-nostdlib",
    "-Wl,--no-entry,--export=answers",
  ];
  runCompilerSync("clang", [...args, ...flags, "main.c", "-o", "main.wasm"], { cwd });
  const module = readFileSync(join(cwd, "main.wasm"));

  const table = module.indexOf(MARKER);
  const word = (index) =>
    module.readUInt32LE(table + MARKER.length + (index * corpus.pointerBits) / 8);
  // All constants lie in one data segment, so one difference turns any address into a position.
  const shift = table - word(0);
  const answers = corpus.records.map((_, row) => {
    const [address, size, align, flexibleEnd] = [1, 2, 3, 4].map((column) =>
      word(row * 4 + column),
    );
    const start = address + shift;
    return {
      size,
      align,
      bytes: module.toString("hex", start, start + Math.max(size, flexibleEnd)),
    };
  });
  return { module, answers };
}
