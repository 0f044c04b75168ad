// Files of suppressions: those that a run is given, and the one that it adds to.

import { isAbsolute, relative } from "node:path";
import { ownFrame, placeOf } from "../check/format-frames.js";
import type { CodeFrame, Finding } from "../check/model.js";
import { ANY_CALLERS, CALLED_BY, NO_CALLS } from "../check/runtime/suppressions.js";
import { parseSuppressions } from "../check/runtime/suppressions.js";
import { CheckError, attempt } from "../errors.js";
import { destinationOf } from "../files/destination.js";
import { encodingOf, readStart } from "../files/read.js";
import { describeFrame } from "../heap/frames.js";
import { count, printable } from "../phrases.js";
import { InputError } from "../shell/command.js";
import { isFile, readText, writeOutput } from "../shell/files.js";
import { withoutRunner } from "./test-runner.js";

const BYTE_ORDER_MARK_SIZE = 2;
const UNDECODED = "\ufffd";
/** What a line of the file cannot hold, or would take for its own punctuation. */
const UNWRITABLE = /[\p{Cc}\p{Cs}\u2028\u2029\ufffd#]|(?<=^|\s)<(?=\s|$)/gu;

export function readSuppressions(path: string): string[] {
  return readText(path)
    .split(/\r\n?|\n/)
    .flatMap((line, index) => {
      const text = line.replace(/(^|\s)#.*/s, "").trim();
      return text ? [checkSuppression(text, `${path}:${index + 1}`)] : [];
    });
}

/** Those in the file that a run will add to. */
export function knownSuppressions(path: string): string[] {
  return isStored(path) ? readSuppressions(path) : [];
}

/** False for a new file, and for a stream, even one that is redirected to a log. */
function isStored(path: string): boolean {
  return isFile(path) && destinationOf(path).kind === "file";
}

export function checkSuppression(text: string, source: string): string {
  if (text.includes(UNDECODED)) throw new InputError(`${source}: not UTF-8 text; save it as UTF-8`);
  const parsed = attempt(CheckError, () => parseSuppressions([text]));
  if (!parsed.ok) throw new InputError(`${source}: ${parsed.error.message}`);
  return text;
}

/**
 * Adds a line for each finding that the file does not hide yet, and returns how many. It only
 * appends, in one write, so several processes can share the file.
 */
export function addSuppressions(
  path: string,
  findings: readonly Finding[],
  directory: string,
): number {
  const exists = isStored(path);
  const known = parseSuppressions(knownSuppressions(path));
  const entries = new Map(
    findings
      .filter((finding) => !known.some((hides) => hides(finding)))
      .map((finding) => [suppressionOf(finding, directory), commentOn(finding, directory)]),
  );
  const old = exists ? readText(path) : "";
  const newline = old.includes("\r\n") ? "\r\n" : "\n";
  const lines = [...entries].flatMap(([suppression, comment]) => [comment, suppression]);
  if (lines.length > 0 && /[^\r\n]$/.test(old)) lines.unshift("");
  const text = lines.map((line) => line + newline).join("");
  const bytes = encode(text, exists ? encodingOf(readStart(path, BYTE_ORDER_MARK_SIZE)) : "utf-8");
  writeOutput(path, "suppressions", [bytes]);
  return entries.size;
}

/** As narrow as it can be: every call by its place, and for a leak no more blocks than now. */
function suppressionOf({ kind, stack, count: blocks }: Finding, directory: string): string {
  const own = withoutRunner(stack);
  const calls = own.map((frame) => portablePlace(frame, directory).replace(UNWRITABLE, "*"));
  if (own.length < stack.length) calls.push(ANY_CALLERS);
  const limit = kind === "leak" ? ` up to ${count(blocks, "block")}` : "";
  return `${kind}${limit} at: ${calls.join(CALLED_BY) || NO_CALLS}`;
}

function commentOn({ kind, stack, size, indirectBytes = 0 }: Finding, directory: string): string {
  const frame = ownFrame(withoutRunner(stack), { directory });
  const where = frame && { function: frame.function, file: portablePlace(frame, directory) };
  const what = kind === "leak" ? `leak of ${count(size + indirectBytes, "byte")}` : kind;
  return printable(`# ${what}${where ? ` at ${describeFrame(where)}` : ""}`);
}

/** The part of a frame's place that is the same in every checkout. */
function portablePlace(frame: CodeFrame, directory: string): string {
  const place = placeOf(frame, {}).replaceAll("\\", "/");
  const inPackage = /^.*\/node_modules\/(.+)/s.exec(place)?.[1];
  if (inPackage || !isAbsolute(place)) return inPackage ?? (place || frame.function || "*");
  const path = relative(directory, place).replaceAll("\\", "/");
  return path.startsWith("../") || isAbsolute(path) ? place.replace(/^.*\//s, "") : path;
}

function encode(text: string, encoding: ReturnType<typeof encodingOf>): Buffer {
  if (encoding === "utf-8") return Buffer.from(text);
  const bytes = Buffer.from(text, "utf16le");
  return encoding === "utf-16le" ? bytes : bytes.swap16();
}
