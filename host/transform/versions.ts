// The versions of AssemblyScript that the transforms have been tested with, and what they do on any
// other. They reach into the compiler and its runtime, so there a mistake could corrupt memory.
//
// - An older version, or another copy than the one that is imported here, is refused.
// - On a newer version, optimisations turn off (`isTested`), and a pass that rests on something
//   that cannot be checked refuses (`untestedRefusal`).
// - What can be checked while compiling is checked on every version (assumptions.ts).

import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Program } from "assemblyscript";

/** Every release from the first to the second. Before the first, `Source#isNative` is wrong. */
export const TESTED = { oldest: "0.28.10", newest: "0.28.20" } as const;

/** The files that lay out the heap's blocks and objects, as the newest tested version has them. */
const RUNTIME_DIGESTS: Readonly<Record<string, string | undefined>> = {
  "~lib/rt/common": "8864fd8a1dcf43b0",
  "~lib/rt/tlsf": "4199f0fc9bd1faf5",
  "~lib/rt/itcms": "7ef783af8bc200fa",
  "~lib/rt/tcms": "e4d6e0729bf7ba6d",
};

/** With `--use LINMEM_TRUST_ASC=1`, the user answers for a newer version. */
const TRUST = "LINMEM_TRUST_ASC";
const INSTALL = `npm install --save-dev --save-exact assemblyscript@${TESTED.newest}`;

/** A compiler that the transforms cannot work with. */
export class UnsupportedCompiler extends Error {
  constructor(message: string) {
    super(message);
    // asc prints the stack of what a transform throws.
    this.stack = message;
  }
}

/** Comes before anything else is done to a program. */
export function requireSupported(program: Program): void {
  const version = versionOf(program);
  if (isBefore(version, TESTED.oldest)) {
    throw new UnsupportedCompiler(
      `linmem's transforms need a newer compiler. ${compared(program)}. Run: ${INSTALL}`,
    );
  }
  if ((program as object) instanceof Program) return;
  const require = createRequire(import.meta.url);
  const manifest = require.resolve("assemblyscript/package.json");
  const own = (require(manifest) as { version: string }).version;
  throw new UnsupportedCompiler(
    `linmem's transforms cannot work across two copies of AssemblyScript: asc is ${version}, and they import ${own} from ${dirname(manifest)}. Run the asc of that copy, as "npx asc" does in its project, or leave one copy with "npm dedupe"`,
  );
}

export function isTested(program: Program): boolean {
  return !isBefore(TESTED.newest, versionOf(program));
}

/** What to tell the user of a newer version, once for each build. */
export function untestedWarning(program: Program): string | undefined {
  if (isAccepted(program)) return undefined;
  return `${compared(program)}, so its optimisations of the shadow stack are off. To have them back, update linmem or run: ${INSTALL}. To hide this warning, pass --use ${TRUST}=1`;
}

/** The error for a pass on a newer version. `reliance` says what the pass cannot check. */
export function untestedRefusal(program: Program, reliance: string): string | undefined {
  if (isAccepted(program)) return undefined;
  return `${reliance}. ${compared(program)}. Update linmem, or run: ${INSTALL}. To compile at the risk of corrupting memory, pass --use ${TRUST}=1`;
}

/** Whether the program's allocator and collector are the tested ones, to the letter. */
export function hasTestedRuntime({ sources }: Program): boolean {
  const known = sources.filter(({ internalPath }) => RUNTIME_DIGESTS[internalPath]);
  const isSame = known.every(
    ({ internalPath, text }) =>
      createHash("sha256").update(text).digest("hex").slice(0, 16) ===
      RUNTIME_DIGESTS[internalPath],
  );
  return isSame && known.some(({ internalPath }) => internalPath === "~lib/rt/tlsf");
}

export function brokenAssumption(program: Program, finding: string): UnsupportedCompiler {
  const remedy = isTested(program)
    ? "Leave out any other transform or patch that changes the compiler, or report this to linmem"
    : `Update linmem, or run: ${INSTALL}`;
  return new UnsupportedCompiler(
    `linmem's transforms cannot work with this compiler: ${finding}. ${compared(program)}. ${remedy}`,
  );
}

function isAccepted(program: Program): boolean {
  return isTested(program) || program.options.globalAliases?.get(TRUST) === "1";
}

function compared(program: Program): string {
  return `linmem is tested with AssemblyScript ${TESTED.oldest} to ${TESTED.newest}, and this is ${versionOf(program)}`;
}

function versionOf({ options }: Program): string {
  return `${options.bundleMajorVersion}.${options.bundleMinorVersion}.${options.bundlePatchVersion}`;
}

function isBefore(version: string, other: string): boolean {
  return version.localeCompare(other, "en", { numeric: true }) < 0;
}
