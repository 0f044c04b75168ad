import { readFileSync } from "node:fs";
import { get_encoding } from "tiktoken";
import { installed } from "../installed.js";

// Exported, or its finalizer might free it.
export const encoding = get_encoding("gpt2"); // must be released

const readme = readFileSync(installed("tiktoken/README.md"), "utf8");
for (const text of ["hello world", "żółć 😀 <|endoftext|>", readme]) {
  const tokens = encoding.encode(text, "all");
  const decoded = new TextDecoder().decode(encoding.decode(tokens));
  console.log(tokens.length, "tokens:", ...tokens.slice(0, 8), decoded === text);
}

if (process.argv[2] !== "forget") encoding.free();
