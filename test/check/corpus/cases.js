// Reads the cases of a corpus program from its source.
//
// A case is an exported function of one argument: 1 plants its fault, and 0 gives the corrected
// twin. A case with no fault is only there to be silent. A mark is a comment at the end of a line,
// and belongs to the case that ends next:
//
//   finds KIND                          where the one finding is
//     : write of 4 at 8 in 10           the access, its offset in the block, and the block's size
//     : read of 4 at 0                  the access and its address
//     : 42 bytes                        the size of a leak
//     , 3 times                         its count
//     , perhaps again                   the fault may give more findings of its kind
//   calls                               the caller of that line
//   allocated, freed                    where the block was
//   passes                              a line of any case that only hands a call on

import { readFileSync } from "node:fs";

const HEAD = /^(?:CASE\(|pub unsafe extern "C" fn |export function |export fn )([a-z]\w+)/;
const MARK = /\S.* \/\/ (finds|calls|allocated|freed|passes)\b(.*)$/;

export function readProgram(file) {
  const source = readFileSync(new URL(file, import.meta.url), "utf8");
  const [cases, passing] = [[], []];
  let next = {};
  source.split("\n").forEach((text, index) => {
    next.name ??= HEAD.exec(text)?.[1];
    const [, mark, details] = MARK.exec(text) ?? [];
    if (mark === "passes") passing.push(index + 1);
    else if (mark) next[mark] = index + 1;
    if (mark === "finds") Object.assign(next, readFinding(details));
    if (text === "}" && next.name) {
      cases.push(next);
      next = {};
    }
  });
  return { file, source, cases, passing };
}

function readFinding(details) {
  const match =
    /^ ([a-z-]+)(?:: (?:(read|write) of )?(\d+)(?: bytes| at (-?\d+)(?: in (\d+))?))?(?:, (\d+) times|(, perhaps again))?$/.exec(
      details,
    );
  if (!match) throw new Error(`cannot read the mark "finds${details}"`);
  const [, kind, access, size, offset, blockSize, count, again] = match;
  const numbers = Object.entries({ size, offset, blockSize, count })
    .filter(([, digits]) => digits)
    .map(([name, digits]) => [name, Number(digits)]);
  return {
    finding: { kind, ...(access && { access }), ...Object.fromEntries(numbers) },
    mayRepeat: Boolean(again),
  };
}
