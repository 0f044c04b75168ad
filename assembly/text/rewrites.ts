// @ts-nocheck: TypeScript does not know the standard library's own modules. asc checks this file.

// What CowStr can do to the bytes from `start` to `end`. Each puts runs of unchanged bytes whole,
// and passes on bytes that are not UTF-8.

import { SPECIALS_UPPER, bsearch, casemap } from "util/casemap";
import { charSize, firstChar, leadingSpace, sizeBeforeSpace } from "./characters";
import { Draft } from "./draft";
import { findFirst, separatorSize } from "./search";

const enum Letter {
  DottedI = 0x130,
  CircledA = 0x24b6,
  CircledSmallA = 0x24d0,
}

export function putReplaced<From, To>(
  draft: Draft,
  start: usize,
  end: usize,
  from: usize,
  to: usize,
): void {
  const gap = separatorSize<From>(from);
  let run = start;
  let index: isize;
  while ((index = findFirst<From>(run, end - run, from)) >= 0) {
    draft.putBytes(run, <usize>index);
    draft.put<To>(to);
    run += <usize>index + gap;
  }
  draft.putBytes(run, end - run);
}

export function putCollapsed(draft: Draft, start: usize, end: usize): void {
  const last = start + sizeBeforeSpace(start, end - start);
  let run = start + leadingSpace(start, last - start);
  for (let at = run; at < last; at++) {
    const space = leadingSpace(at, last - at);
    if (space == 0) continue;
    draft.putBytes(run, at - run);
    draft.putString(" ");
    run = at += space;
  }
  draft.putBytes(run, last - run);
}

export function putInCase(draft: Draft, start: usize, end: usize, upper: bool): void {
  let run = start;
  for (let at = start; at < end;) {
    const point = firstChar(at, end - at);
    const next = at + charSize(at, end - at);
    const mapped = mapCase(point, upper);
    const special = upper ? findSpecialUpper(point) : -1;
    if (mapped != point || special >= 0) {
      draft.putBytes(run, at - run);
      if (special >= 0) putSpecialUpper(draft, special);
      else if (point == Letter.DottedI) draft.putString("i\u0307");
      else draft.putChar(mapped);
      run = next;
    }
    at = next;
  }
  draft.putBytes(run, end - run);
}

export function putHtmlEscaped(draft: Draft, start: usize, end: usize): void {
  let run = start;
  for (let at = start; at < end; at++) {
    const entity = entityFor(load<u8>(at));
    if (entity.length == 0) continue;
    draft.putBytes(run, at - run);
    draft.putString(entity);
    run = at + 1;
  }
  draft.putBytes(run, end - run);
}

export function putUrlEncoded(draft: Draft, start: usize, end: usize): void {
  let run = start;
  for (let at = start; at < end; at++) {
    const byte = <u32>load<u8>(at);
    if (isUnreserved(byte)) continue;
    draft.putBytes(run, at - run);
    draft.putString("%");
    draft.putChar(hexDigit(byte >> 4));
    draft.putChar(hexDigit(byte & 0xf));
    run = at + 1;
  }
  draft.putBytes(run, end - run);
}

/** The standard library's table leaves the circled letters to its callers. */
function mapCase(point: u32, upper: bool): u32 {
  if (point < 0x80) return point - (upper ? 0x61 : 0x41) < 26 ? point ^ 0x20 : point;
  if (point - Letter.CircledA < 26) return upper ? point : point + 26;
  if (point - Letter.CircledSmallA < 26) return upper ? point - 26 : point;
  return casemap(point, <i32>upper);
}

/** Where the row of a letter such as ß starts: the letter, then up to three that replace it. */
function findSpecialUpper(point: u32): i32 {
  if (point < 0xdf || point > 0xfb17) return -1;
  return bsearch(point, changetype<usize>(SPECIALS_UPPER), SPECIALS_UPPER.length);
}

function putSpecialUpper(draft: Draft, row: i32): void {
  for (let i = 1; i <= 3 && SPECIALS_UPPER[row + i] != 0; i++)
    draft.putChar(SPECIALS_UPPER[row + i]);
}

function entityFor(byte: u32): string {
  switch (byte) {
    case 0x22:
      return "&quot;";
    case 0x26:
      return "&amp;";
    case 0x27:
      return "&#39;";
    case 0x3c:
      return "&lt;";
    case 0x3e:
      return "&gt;";
    default:
      return "";
  }
}

/** Letters, digits and `-._~`, as in RFC 3986. */
function isUnreserved(byte: u32): bool {
  const isAlphanumeric = (byte | 0x20) - 0x61 < 26 || byte - 0x30 < 10;
  return isAlphanumeric || byte == 0x2d || byte == 0x2e || byte == 0x5f || byte == 0x7e;
}

function hexDigit(value: u32): u32 {
  return "0123456789ABCDEF".charCodeAt(value);
}
