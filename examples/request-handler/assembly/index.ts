// @ts-nocheck: TypeScript rejects decorators on functions. asc checks this file.

import { Request, Response } from "./http";
import { Product, search } from "./shop";

/** It outlives every request. A key that is stored here escapes, and the collector takes it over. */
const searches = new Map<string, i32>();

@inArena
export function handle(text: string): string {
  const request = Request.parse(text);
  if (!request) return new Response(400, "not an HTTP request").toString();
  if (request.path != "/products") return new Response(404, `no ${request.path} here`).toString();

  const term = request.query.has("q") ? request.query.get("q").toLowerCase() : "";
  const count = searches.has(term) ? searches.get(term) + 1 : 1;
  searches.set(term, count);

  const found = search(term).map<string>((product: Product) => product.toJson());
  const response = new Response(200, `[${found.join(",")}]`);
  response.headers.set("Content-Type", "application/json");
  response.headers.set("X-Searches", count.toString());
  if (request.headers.has("x-request-id"))
    response.headers.set("X-Request-Id", request.headers.get("x-request-id"));
  return response.toString();
}
