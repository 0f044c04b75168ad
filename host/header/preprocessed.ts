// The headers as one text, from `-E -dD`. An offset in it orders everything that they declare, and
// its line markers say which file and line that offset came from.

import { existsSync, realpathSync } from "node:fs";
import { lastAtMost } from "../sorted.js";
import type { HeaderCompiler } from "./compiler.js";

export interface SourceLine {
  readonly file: string;
  /** From 1. */
  readonly line: number;
}

export interface Macro {
  readonly name: string;
  readonly offset: number;
  readonly isFunctionLike: boolean;
}

/** `# 12 "file.h" 1 3`, where 1 enters a file, 2 returns to one, and 3 marks the system's. */
const LINE_MARKER = /^# (\d+) "(.*)"([ \d]*)\r?$/;
const DEFINITION = /^#(define|undef) ([^\s(]+)(\(?)/;
const ESCAPES: Record<string, string | undefined> = { n: "\n", t: "\t" };

export class Preprocessed {
  /** Without its macros, whose work is done. */
  readonly text: Buffer;
  /** Those that the user's own headers define, even if one of them ends it later. */
  readonly macros = new Map<string, Macro>();
  readonly #starts: number[] = [];
  /** For each line, unless it is the system's or the compiler's. */
  readonly #origins: (SourceLine | undefined)[] = [];

  static async of(compiler: HeaderCompiler): Promise<Preprocessed> {
    return new Preprocessed(await compiler.compile("", ["-E", "-dD"]), compiler.headers);
  }

  constructor(output: Buffer, headers: readonly string[]) {
    const named = new Set(headers.map(canonical));
    // One character to a byte, since the compiler counts bytes, and a header may not be UTF-8.
    const lines = output.toString("latin1").split("\n");
    const entered: { file: string; isNamed: boolean }[] = [];
    let [offset, line, isOwn] = [0, 0, false];
    for (const [index, text] of lines.entries()) {
      const marker = LINE_MARKER.exec(text);
      if (marker) {
        const [file, flags] = [unescape(marker[2]!), marker[3]!];
        if (flags.includes("1")) entered.push({ file, isNamed: named.has(canonical(file)) });
        if (flags.includes("2")) entered.pop();
        const current = entered.at(-1);
        isOwn = !!current && (current.isNamed || !(flags.includes("3") || file.startsWith("<")));
        line = Number(marker[1]) - 1;
      }
      const [, directive, spelling, parenthesis] = DEFINITION.exec(text) ?? [];
      if (directive) lines[index] = "";
      if (directive === "define" && isOwn) {
        const name = fromBytes(spelling!);
        this.macros.set(name, { name, offset, isFunctionLike: parenthesis === "(" });
      }
      this.#starts.push(offset);
      this.#origins.push(isOwn ? { file: entered.at(-1)!.file, line } : undefined);
      offset += lines[index]!.length + 1;
      line++;
    }
    this.text = Buffer.from(lines.join("\n"), "latin1");
  }

  /** Undefined outside the user's own headers. */
  originOf(offset: number): SourceLine | undefined {
    return this.#origins[lastAtMost(this.#starts, offset)];
  }
}

export function fromBytes(latin1: string): string {
  return Buffer.from(latin1, "latin1").toString();
}

function canonical(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

function unescape(quoted: string): string {
  return fromBytes(
    quoted.replace(/\\([0-7]{3}|.)/g, (_, code: string) =>
      code.length === 3 ? String.fromCharCode(parseInt(code, 8)) : (ESCAPES[code] ?? code),
    ),
  );
}
