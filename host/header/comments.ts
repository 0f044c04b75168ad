// Finds the comment that goes with a declaration. clang attaches none to a macro, and rewrites the
// ones that it does attach, so they are taken from the files.

import { isUtf8 } from "node:buffer";
import { readFileSync } from "node:fs";
import { LITERAL } from "./macros.js";
import type { Entity } from "./outline.js";
import type { Preprocessed } from "./preprocessed.js";

const COMMENT_OR_LITERAL = new RegExp(`/\\*[^]*?\\*/|//(?:\\\\\\n|.)*|${LITERAL.source}`, "g");
/** A line such as `API` or `DEPRECATED`, which may expand to nothing before a declaration. */
const LONE_WORDS = /^\s*[A-Za-z_][\w\s]*$/;

interface Block {
  readonly comments: string[];
  readonly column: number;
  readonly followsCode: boolean;
  readonly firstLine: number;
  lastLine: number;
}

export class Comments {
  readonly #files = new Map<string, FileComments>();

  constructor(private readonly source: Preprocessed) {}

  of({ kind, spans }: Entity): string | undefined {
    for (const span of spans) {
      const [start, end] = [this.source.originOf(span.start), this.source.originOf(span.end)];
      if (!start) continue;
      const above = this.#in(start.file).above(start.line);
      const beside = end && this.#in(end.file).beside(end.line);
      // The comment above the first of a run of constants is usually about all of them.
      const doc = kind === "constant" ? beside || above : above || beside;
      if (doc) return doc;
    }
    return undefined;
  }

  #in(file: string): FileComments {
    if (!this.#files.has(file)) {
      const bytes = readFileSync(file);
      const text = new TextDecoder(isUtf8(bytes) ? "utf-8" : "latin1").decode(bytes);
      this.#files.set(file, new FileComments(text.replace(/\r\n?/g, "\n")));
    }
    return this.#files.get(file)!;
  }
}

class FileComments {
  readonly #lines: string[];
  /** Blocks on lines of their own, by their last line, and blocks after code, by their first. */
  readonly #alone = new Map<number, Block>();
  readonly #trailing = new Map<number, Block>();

  constructor(text: string) {
    this.#lines = ["", ...text.split("\n")];
    // After `#line`, the compiler's numbers are not those of the file.
    if (/^[ \t]*#[ \t]*line\b/m.test(text)) return;
    for (const block of blocksIn(text)) {
      if (block.followsCode) this.#trailing.set(block.firstLine, block);
      else if (!/^\/[*/][*/!]</.test(block.comments[0]!)) this.#alone.set(block.lastLine, block);
    }
  }

  above(line: number): string | undefined {
    let before = line - 1;
    while (!this.#alone.has(before) && LONE_WORDS.test(this.#lines[before] ?? "")) before--;
    return textOf(this.#alone.get(before));
  }

  beside(line: number): string | undefined {
    let last = line;
    while (this.#lines[last]?.endsWith("\\")) last++;
    return textOf(this.#trailing.get(last));
  }
}

/** Comments that end their lines. Those on consecutive lines are one block. */
function blocksIn(text: string): Block[] {
  const blocks: Block[] = [];
  const restOfLine = /[ \t]*(\n|$)/y;
  let [line, counted] = [1, 0];
  for (const { 0: comment, index } of text.matchAll(COMMENT_OR_LITERAL)) {
    restOfLine.lastIndex = index + comment.length;
    if (!comment.startsWith("/") || !restOfLine.test(text)) continue;
    line += text.slice(counted, index).split("\n").length - 1;
    counted = index;
    const before = text.slice(text.lastIndexOf("\n", index) + 1, index);
    const [column, followsCode] = [before.length, before.trim() !== ""];
    const lastLine = line + comment.split("\n").length - 1;
    const open = blocks.at(-1);
    const continues =
      open?.lastLine === line - 1 && !followsCode && (!open.followsCode || open.column === column);
    if (continues) {
      open.comments.push(comment);
      open.lastLine = lastLine;
    } else blocks.push({ comments: [comment], column, followsCode, firstLine: line, lastLine });
  }
  return blocks;
}

function textOf(block: Block | undefined): string | undefined {
  if (!block) return undefined;
  const lines = unindented(block.comments.flatMap(withoutMarkers)).map((line) => line.trimEnd());
  return lines.join("\n").replace(/^\n+|\n+$/g, "");
}

function withoutMarkers(comment: string): string[] {
  if (comment.startsWith("//")) return comment.replace(/^\/+!?<?/, "").split("\n");
  const body = comment
    .slice(2, -2)
    .replace(/^\**!?<?/, "")
    .replace(/(^|\s)\*+$/, "");
  const [first, ...rest] = body.split("\n");
  // A star starts a line of text, such as `*out is set`, unless every line has one.
  const hasMargin = rest.every((line) => /^\s*(\*|$)/.test(line));
  const inner = hasMargin ? rest.map((line) => line.replace(/^\s*\*+/, "")) : rest;
  return [first!.trimStart(), ...unindented(inner)].map((line) => ` ${line}`);
}

function unindented(lines: readonly string[]): string[] {
  const indents = lines.map((line) => line.search(/\S/)).filter((indent) => indent >= 0);
  const common = indents.reduce((least, indent) => Math.min(least, indent), Infinity);
  return lines.map((line) => line.slice(common));
}
