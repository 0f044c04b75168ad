import { readFileSync } from "node:fs";
import { Language, Parser, Query } from "web-tree-sitter";
import { installed } from "../installed.js";

await Parser.init();
const grammar = installed("tree-sitter-javascript/tree-sitter-javascript.wasm");
const language = await Language.load(grammar);
const parser = new Parser();
parser.setLanguage(language);

const large = parser.parse(readFileSync(installed("sql.js/dist/sql-wasm.js"), "utf8"));
const query = new Query(language, "(function_declaration name: (identifier) @name)");
const names = query.captures(large.rootNode).map(({ node }) => node.text);
console.log(large.rootNode.descendantCount, "nodes, and functions", names.join(" "));
query.delete();
large.delete();

// Exported, or their finalizers might delete them.
export const trees = [];
for (let count = 1; count <= 5; count++) {
  const tree = parser.parse(`let text = \`${"${6 * 7}".repeat(count)}\`;`); // must be released
  console.log(tree.rootNode.toString());
  trees.push(tree);
}

if (process.argv[2] !== "forget") for (const tree of trees) tree.delete();
parser.delete();
