// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

// A library that knows nothing of linmem: json-as parses an order, and writes it out again.

import { JSON } from "json-as";

@json
class Line {
  product: string = "";
  quantity: i32 = 0;
  tags: string[] = [];
}

@json
class Order {
  id: i32 = 0;
  customer: string = "";
  lines: Line[] = [];
}

const LINE = `{"product":"green tea","quantity":2,"tags":["loose","organic"]}`;
const ORDER = `{"id":7,"customer":"the corner shop","lines":[${`${LINE},`.repeat(19)}${LINE}]}`;

@inArena
function double(text: string): string {
  const order = JSON.parse<Order>(text);
  for (let i = 0; i < order.lines.length; i++) order.lines[i].quantity *= 2;
  return JSON.stringify(order);
}

export function orders(count: i32): f64 {
  let length = 0;
  for (let i = 0; i < count; i++) length += double(ORDER).length;
  return length;
}
