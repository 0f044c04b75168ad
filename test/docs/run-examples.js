// Runs the examples of one page, in order and in one directory. A fence's info string says how:
//
//   js                     an ES module, whose `// => value` and `// throws: text` are checked
//   ts assembly [name.ts]  compiled and instantiated; leaves name.ts and name.wasm
//   c name.c               compiled to name.wasm
//   language file.ext      saved as that file
//   console                `$ npx linmem` and `$ node` lines, and their output; … matches anything

import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CALLBACK_FLAGS, transpile } from "../bindings/project.js";
import { compile, load } from "../support/assemblyscript.js";
import { compileC } from "../support/clang.js";
import { runCompilerSync } from "../support/compiler.js";
import { BRIEF_RUN } from "../support/processes.js";
import { ROOT, scratchDirectory } from "../support/scratch.js";
import { blocksOf } from "./markdown.js";

const NODE = [process.execPath, ...BRIEF_RUN];
const TIMEOUT_MS = 60_000;
const ASC = "node_modules/assemblyscript/bin/asc.js";
const LINMEM = "node_modules/linmem/dist/cli/main.js";
const ASSERT_IMPORT = 'import $assert from "node:assert/strict";';

function assemblyOptions(code) {
  const threads = code.includes("SharedArena") ? ["--enable", "threads"] : [];
  return {
    transforms: ["linmem/probes", "linmem/tracking"],
    flags: ["--exportRuntime", ...threads],
  };
}

export function needsClang(text) {
  return blocksOf(text).some((block) => isCProgram(block) || readsHeader(block));
}

/**
 * Rejects at the first example that is wrong, with its line in the page.
 * @param installed A project that has the package installed, in place of a link to the checkout.
 * @param runtime The command that runs JavaScript there, compiler and `linmem` too.
 */
export async function runExamples(text, page, { installed, runtime = NODE } = {}) {
  const project = { directory: installed ?? linkedProject(), installed, runtime, sources: {} };
  for (const block of blocksOf(text)) {
    try {
      await runBlock(block, project);
    } catch (error) {
      throw new Error(`${page}:${block.line}: ${error.message}`, { cause: error });
    }
  }
}

/** Whether `output` is what a console block shows after its command. */
export function isShown(output, lines) {
  return outputPattern(trimLines(lines.join("\n"))).test(`\n${trimLines(output)}\n`);
}

function linkedProject() {
  const directory = scratchDirectory({ "package.json": '{ "type": "module" }' });
  mkdirSync(join(directory, "node_modules"));
  symlinkSync(ROOT, join(directory, "node_modules/linmem"), "junction");
  return directory;
}

async function runBlock(block, project) {
  if (block.file) {
    save(project, block.file, block.code);
    project.sources[block.file] = block.code;
  }
  if (block.assembly) await runAssembly(block, project);
  else if (isCProgram(block)) buildC(block, project);
  else if (block.language === "js" && !block.file) runModule(block, project);
  else if (block.language === "console") runConsole(block, project);
}

function isCProgram({ language, file }) {
  return language === "c" && Boolean(file?.endsWith(".c"));
}

function readsHeader({ language, code }) {
  if (language === "console") return /^\$ .*\.h\b/m.test(code);
  return language === "js" && code.includes("linmem/header");
}

function save({ directory }, name, contents) {
  mkdirSync(dirname(join(directory, name)), { recursive: true });
  writeFileSync(join(directory, name), contents);
}

function wasmName(file) {
  return file.replace(/\.\w+$/, ".wasm");
}

async function runAssembly({ code, file }, project) {
  const bytes = project.installed
    ? compileInstalled(code, project)
    : await compile({ ...project.sources, "main.ts": code }, assemblyOptions(code));
  await load(bytes);
  if (file) save(project, wasmName(file), bytes);
}

function compileInstalled(code, project) {
  const { transforms, flags } = assemblyOptions(code);
  const options = [...flags, ...transforms.flatMap((name) => ["--transform", name])];
  save(project, "main.ts", code);
  succeed([...project.runtime, ASC, "main.ts", "-o", "main.wasm", ...options], project);
  return readFileSync(join(project.directory, "main.wasm"));
}

function buildC({ code, file }, project) {
  if (!/\bmain\s*\(/.test(code)) {
    save(
      project,
      wasmName(file),
      compileC(code, ["-g", "-I", project.directory, ...CALLBACK_FLAGS]),
    );
    return;
  }
  const exporting = ["-fvisibility=default", "-Wl,--export-dynamic,--export=malloc,--export=free"];
  const args = ["--target=wasm32-wasi", "-g", ...exporting, file, "-o", wasmName(file)];
  runCompilerSync("clang", args, { cwd: project.directory });
}

/** Lines keep their numbers, so a stack trace points into the page. */
function runModule({ code, line }, project) {
  const name = `example-${line}.js`;
  save(
    project,
    name,
    ASSERT_IMPORT + "\n".repeat(line) + code.split("\n").map(withAssertion).join("\n"),
  );
  succeed([...project.runtime, name], project);
}

function withAssertion(line) {
  if (!/\/\/ (=>|throws:)/.test(line)) return line;
  const claim = /^(.*);\s*\/\/ (=>|throws:) (.+)$/.exec(line);
  if (!claim) throw new Error(`a claim must follow a one-line statement: ${line}`);
  const [, statement, kind, expected] = claim;
  if (kind === "=>") return `$assert.deepEqual((${statement}), (${expected}));`;
  const matches = `(error) => error.message.includes(${JSON.stringify(expected)}) || $assert.fail("it threw: " + error.message)`;
  return /\bawait\b/.test(statement)
    ? `await $assert.rejects(async () => { ${statement}; }, ${matches});`
    : `$assert.throws(() => { ${statement}; }, ${matches});`;
}

function runConsole({ code }, project) {
  for (const exchange of code.split(/^\$ /m).slice(1)) {
    const [command, ...lines] = exchange.split("\n");
    const { stdout, stderr } = runCommand(command, project);
    // In place of the reader's TypeScript compiler.
    const written = /bindings .*--out (\S+)\.ts$/.exec(command)?.[1];
    if (written) transpile(project.directory, written);
    if (!isShown(stdout + stderr, lines))
      throw new Error(`\`${command}\` printed something else:\n${stdout}${stderr}`);
  }
}

function runCommand(command, project) {
  const words = command
    .match(/"[^"]*"|'[^']*'|\S+/g)
    .map((word) => word.replace(/^(["'])(.*)\1$/, "$2"));
  // A page may show a mismatch or a finding, so any status will do.
  if (words[0] === "npx" && words[1] === "linmem")
    return spawn([...project.runtime, LINMEM, ...words.slice(2)], project);
  if (words[0] === "node" && words.includes("linmem/register"))
    return spawn([...project.runtime, ...words.slice(1)], project);
  if (words[0] === "node") return succeed([...project.runtime, ...words.slice(1)], project);
  throw new Error(`only \`npx linmem\` and \`node\` can be run; put \`${command}\` in an sh block`);
}

function trimLines(text) {
  return text.replace(/ +$/gm, "").replace(/^\n+|\n+$/g, "");
}

/** A line that is only … stands for any number of lines, or none. */
function outputPattern(expected) {
  const escaped = `\n${expected}\n`.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`^${escaped.replace(/(?<=\n)…\n/g, "…").replaceAll("…", "[^]*")}$`);
}

function spawn([command, ...args], { directory }) {
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined };
  return spawnSync(command, args, { cwd: directory, env, encoding: "utf8", timeout: TIMEOUT_MS });
}

function succeed(command, project) {
  const result = spawn(command, project);
  if (result.status !== 0) throw result.error ?? new Error(result.stdout + result.stderr);
  return result;
}
