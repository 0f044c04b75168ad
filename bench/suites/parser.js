import { addressOf, attach } from "linmem";
import { instantiate } from "../build-module.js";

const REQUEST = [
  "POST /api/v2/orders?expand=items HTTP/1.1",
  "Host: shop.example",
  "User-Agent: Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/128.0",
  "Accept: application/json, text/plain",
  "Accept-Language: en-GB,en;q=0.5",
  "Content-Type: application/json",
  "Content-Length: 28",
  "Cookie: basket=4f2a9c71; theme=dark",
  "Connection: keep-alive",
  "",
  '{"item":"kettle","count":12}',
].join("\r\n");

async function load(...flags) {
  const exports = await instantiate("parsers.ts", ...flags);
  const heap = attach(exports);
  const address = addressOf(heap.allocStr(REQUEST));
  exports.decode(address, REQUEST.length);
  return {
    heap,
    Str: (times) => exports.borrowing(address, REQUEST.length, times),
    string: (times) => exports.withStrings(times),
  };
}

/** @type {import("../measure.js").Comparison[]} */
export default [
  {
    title: "Parsing an HTTP request with 8 headers",
    unit: "request",
    goals: [
      {
        subject: "Str",
        baseline: "string",
        faster: 5,
        chart: "Borrowing parser: against one with strings",
      },
    ],

    async prepare({ tiny }) {
      const times = tiny ? 3 : 2000;
      const { Str, string } = await load();
      return {
        operations: times,
        contenders: { Str: () => Str(times), string: () => string(times) },
        async figures() {
          const tracked = await load("--transform", "linmem/tracking");
          const allocations = (name) => {
            const before = tracked.heap.stats().allocCount;
            tracked[name](1);
            const value = tracked.heap.stats().allocCount - before;
            return { name: `${name} allocates`, value, unit: "blocks" };
          };
          return [{ ...allocations("Str"), atMost: 0 }, allocations("string")];
        },
      };
    },
  },
];
