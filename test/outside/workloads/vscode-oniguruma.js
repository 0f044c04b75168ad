import { readFileSync } from "node:fs";
import oniguruma from "vscode-oniguruma";
import { installed } from "../installed.js";

const TOKENS = {
  keyword: String.raw`\b(?:function|return|var|if|else|for|while)\b`,
  string: String.raw`(["'])(?:\\.|(?!\1).)*\1`,
  number: String.raw`(?i)\b(?:0x\h+|\d+(?:\.\d+)?)\b`,
  call: String.raw`(?<name>[\p{L}_$][\w$]*)(?=\()`,
  property: String.raw`(?<=\.)\p{Alpha}\w*`,
};

await oniguruma.loadWASM(readFileSync(installed("vscode-oniguruma/release/onig.wasm")));
const scanner = new oniguruma.OnigScanner(Object.values(TOKENS)); // must be released

const source = readFileSync(installed("sql.js/dist/sql-wasm.js"), "utf8");
const counts = Object.keys(TOKENS).map(() => 0);
for (const line of [...source.split("\n"), "żółć('😀', 0xFF)"]) {
  const text = new oniguruma.OnigString(line);
  let match = scanner.findNextMatchSync(text, 0);
  while (match) {
    counts[match.index]++;
    match = scanner.findNextMatchSync(text, match.captureIndices[0].end);
  }
  text.dispose();
}
Object.keys(TOKENS).forEach((name, index) => console.log(name, counts[index]));

if (process.argv[2] !== "forget") scanner.dispose();
