// Parsers that borrow. Every part of a result points into the input, so nothing is copied and
// nothing is allocated. The caller gives the struct to fill, and keeps the input alive.

import { Case, InlineArray, Str } from "linmem/assembly";

const MAX_PARTS = 16;

@reprC
export class Message {
  header: Str;
  body: Str;
}

@reprC
export class Pair {
  key: Str;
  value: Str;
}

@reprC
export class Parts {
  count: i32;
  @array(MAX_PARTS) items: InlineArray<Str>;
}

@reprC
export class Request {
  method: Str;
  target: Str;
  version: Str;
  headerCount: i32;
  @array(MAX_PARTS) headers: InlineArray<Pair>;
  body: Str;
}

/** The first line is the header, and the rest is the body. */
export function parseMessage(input: Str, message: Message): bool {
  return message.body.borrow(input).nextLine(message.header);
}

/** `key = value` */
export function parseSetting(input: Str, pair: Pair): bool {
  return splitPair(input, "=", pair);
}

/** `a, b, c` */
export function parseRow(input: Str, fields: Parts): bool {
  return split(input, ",", fields);
}

/** `user.profile.name` */
export function parsePath(input: Str, segments: Parts): bool {
  return split(input, ".", segments);
}

/** A request line, headers, an empty line and a body. Lines end in LF or CRLF. */
export function parseRequest(input: Str, request: Request): bool {
  const rest = request.body.borrow(input);
  const first = request.version;
  if (!rest.nextLine(first)) return false;
  if (!first.splitOnce(" ", request.method) || !first.splitOnce(" ", request.target)) return false;

  const line = Str.slot();
  request.headerCount = 0;
  while (rest.nextLine(line) && !line.isEmpty) {
    if (request.headerCount == MAX_PARTS) return false;
    if (!splitPair(line, ":", request.headers[request.headerCount++])) return false;
  }
  return true;
}

/** The value of the first header with this name in any case, or null. */
export function findHeader(request: Request, name: Str): Str | null {
  for (let i = 0; i < request.headerCount; i++) {
    const header = request.headers[i];
    if (header.key.equals(name, Case.IgnoreAscii)) return header.value;
  }
  return null;
}

function splitPair(input: Str, separator: string, pair: Pair): bool {
  if (!pair.value.borrow(input).splitOnce(separator, pair.key)) return false;
  pair.key.trim();
  pair.value.trim();
  return true;
}

function split(input: Str, separator: string, parts: Parts): bool {
  const rest = Str.of(input);
  const part = Str.slot();
  for (parts.count = 0; rest.nextField(separator, part); parts.count++) {
    if (parts.count == MAX_PARTS) return false;
    parts.items[parts.count].borrow(part).trim();
  }
  return true;
}
