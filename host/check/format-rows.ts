// The labelled rows of a report's header and summary.

import type { Line } from "../lines.js";
import type { Gap } from "./model.js";

export const PREFIX = ["bold", "linmem:"] as const;
const LABEL_WIDTH = "  not checked  ".length;
const TEXT_WIDTH = 100 - LABEL_WIDTH;
/** Where the text of a row starts. */
export const INDENT = " ".repeat(LABEL_WIDTH);

/** A label, and paragraphs that are wrapped in a column beside it. */
export function row(
  label: string,
  paragraphs: readonly string[],
  style: "dim" | "yellow" = "dim",
): Line[] {
  const wrapped = new RegExp(`\\S.{0,${TEXT_WIDTH - 1}}(?= |$)|\\S+`, "gs");
  return paragraphs
    .flatMap((text) => text.match(wrapped) ?? [])
    .map((text, index) => [[style, `  ${index === 0 ? label : ""}`.padEnd(LABEL_WIDTH)], text]);
}

export function noticeLine(text: string): Line {
  return [["yellow", "linmem:"], ` ${text}`];
}

export function gapLines({ kinds, reason }: Gap): Line[] {
  const parts = [kinds.join(", "), `(${reason})`];
  const whole = parts.join(" ");
  return row("not checked", whole.length <= TEXT_WIDTH ? [whole] : parts, "yellow");
}
