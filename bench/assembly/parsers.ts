// The example's request parser, and the same one written with AssemblyScript's strings. That one
// is given a `string`, so decoding is not counted against it.

import { Str, allocStatic } from "linmem/assembly";
import { Request, parseRequest } from "../../examples/request-parser/assembly/parse";

export * from "linmem/assembly/exports";

class Header {
  constructor(
    public key: string,
    public value: string,
  ) {}
}

class OwnedRequest {
  method: string = "";
  target: string = "";
  version: string = "";
  headers: Header[] = [];
  body: string = "";
}

let text = "";

export function decode(address: usize, size: usize): void {
  text = String.UTF8.decodeUnsafe(address, size);
}

export function borrowing(address: usize, size: usize, times: i32): usize {
  const input = Str.slot().pointAt(address, size);
  const request = allocStatic<Request>();
  let sum: usize = 0;
  for (let time = 0; time < times; time++) {
    if (!parseRequest(input, request)) unreachable();
    sum += request.method.byteLength + 2 * request.target.byteLength + 3 * request.body.byteLength;
    for (let i = 0; i < request.headerCount; i++)
      sum += request.headers[i].key.byteLength * request.headers[i].value.byteLength;
  }
  return sum;
}

export function withStrings(times: i32): usize {
  let sum: usize = 0;
  for (let time = 0; time < times; time++) {
    const request = parseOwned(text)!;
    sum += request.method.length + 2 * request.target.length + 3 * request.body.length;
    for (let i = 0; i < request.headers.length; i++)
      sum += request.headers[i].key.length * request.headers[i].value.length;
  }
  return sum;
}

function parseOwned(input: string): OwnedRequest | null {
  const request = new OwnedRequest();
  let start = 0;
  while (start < input.length) {
    let end = input.indexOf("\n", start);
    if (end < 0) end = input.length;
    const line = input.substring(start, input.charCodeAt(end - 1) == 0x0d ? end - 1 : end);
    const isFirst = start == 0;
    start = end + 1;
    if (isFirst) {
      const parts = line.split(" ");
      if (parts.length < 3) return null;
      request.method = parts[0];
      request.target = parts[1];
      request.version = parts[2];
      continue;
    }
    if (line.length == 0) break;
    const colon = line.indexOf(":");
    if (colon < 0) return null;
    request.headers.push(
      new Header(line.substring(0, colon).trim(), line.substring(colon + 1).trim()),
    );
  }
  request.body = input.substring(start);
  return request;
}
