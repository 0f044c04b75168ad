// Reads the compiler's complaints: what stopped a header, and which lines of a probe it refused.

import { ModuleError } from "../errors.js";

/** Headers that Emscripten's C library has, and WASI's lacks or refuses. */
const EMSCRIPTEN_ONLY =
  /^((emscripten|SDL2?|GL|GLES\d|GLFW|EGL|AL|webgpu)\/.+|(emscripten|SDL|setjmp|signal|pthread|threads|semaphore|dlfcn|netdb|pwd|grp|spawn|syslog|termios|ucontext|sys\/(mman|wait|resource|times))\.h|csetjmp|csignal)$/;

const LOCATED = /^(.*?):(\d+):\d+: (error|fatal error|note): /;

function errorsIn(output: string): string[] {
  return output.split(/\r?\n/).filter((line) => line.includes("error:"));
}

/** Its details name the include that is `missing`, and one that `needsEmscripten`. */
export function compilerFailure(
  command: string,
  output: string,
  isEmscripten: boolean,
): ModuleError {
  const cause = errorsIn(output)[0] ?? output.trim();
  const missing = /'(.+)' file not found/.exec(cause)?.[1];
  // Debian's clang goes on to the host's own setjmp.h, and fails somewhere inside that.
  const chain = output.slice(0, output.indexOf(cause) + cause.length);
  const entered = chain.matchAll(/[\\/]include[\\/](?:wasm\d\d-[\w-]+[\\/])?([^:\n]+):\d/g);
  const needsEmscripten = [...[...entered].map((match) => match[1]!), missing ?? ""].find((name) =>
    EMSCRIPTEN_ONLY.test(name),
  );
  return new ModuleError("COMPILER_FAILED", `${command} cannot compile it: ${cause}`, {
    output,
    ...(missing && { missing }),
    ...(needsEmscripten && !isEmscripten && { needsEmscripten }),
  });
}

export function isCompilerFailure(error: unknown): error is ModuleError {
  return error instanceof ModuleError && error.code === "COMPILER_FAILED";
}

/** For a header that compiles as neither language: the failure in the one that it is written in. */
export function likelierFailure(asC: ModuleError, asCpp: ModuleError): ModuleError {
  const [c, cpp] = [asC, asCpp].map(({ details }) => errorsIn(String(details.output)));
  if (!LOCATED.test(cpp![0] ?? "")) return asC;
  const wantsCppLibrary = /^\w+$/.test(String(asC.details.missing ?? ""));
  return wantsCppLibrary || cpp!.length < c!.length ? asCpp : asC;
}

/** The lines of `file`, from 0, that have an error or led to one elsewhere, as in a template. */
export function refusedLines({ details }: ModuleError, file: string): Set<number> {
  const refused = new Set<number>();
  let isPlaced = true;
  for (const line of String(details.output).split("\n")) {
    const [, path, number, kind] = LOCATED.exec(line) ?? [];
    if (path === undefined) continue;
    if (kind !== "note") isPlaced = false;
    if (isPlaced || !path.endsWith(file)) continue;
    refused.add(Number(number) - 1);
    isPlaced = true;
  }
  return refused;
}
