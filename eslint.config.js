import js from "@eslint/js";
import imports from "eslint-plugin-import-x";
import globals from "globals";
import ts from "typescript-eslint";
import { maskDecorators } from "./scripts/mask-decorators.js";

/** The floor plan of `host/`: a folder imports only from the rows before its own. */
const FLOORS = [
  ["layout"],
  ["memory"],
  ["binary"],
  ["files"],
  ["heap"],
  ["sandbox", "verify", "calls", "codegen", "header", "transform"],
  ["check"],
  ["snapshot", "shell"],
  ["run", "inspector"],
  ["cli", "register", "vitest", "page"],
];
/** Folders that must run in a browser. */
const PORTABLE = [
  "layout",
  "memory",
  "binary",
  "heap",
  "calls",
  "codegen",
  "sandbox",
  "verify",
  "check",
  "snapshot",
  "inspector",
  "page",
];
/** The files of `run/` that a page uses too. */
const PORTABLE_RUN = "{busiest,error-stack,merge,names,patch,substitute,watch,watchlist}.ts";

/** Imports of what an example builds, of what test/outside/ installs, and of a page's URL. */
const NOT_IN_THE_CHECKOUT = ["/build/", "/node_modules/", "^/"];

function importRule(folder, files, isPortable) {
  const floor = FLOORS.findIndex((folders) => folders.includes(folder));
  const forbidden = FLOORS.slice(floor)
    .flat()
    .filter((other) => other !== folder);
  const group = forbidden.map((other) => `**/${other}/**`);
  if (isPortable) group.push("node:*");
  return {
    files: [`host/${folder}/${files}`],
    ignores: ["host/snapshot/{file,node}.ts"],
    rules: { "no-restricted-imports": ["error", { patterns: group }] },
  };
}

const floorRules = [
  ...FLOORS.flat().map((folder) => importRule(folder, "**", PORTABLE.includes(folder))),
  importRule("run", PORTABLE_RUN, true),
];

export default ts.config(
  { ignores: ["dist", "**/build", "test/**/recorded"] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.node, WebAssembly: "readonly" } } },
  {
    files: ["host/**/*.{ts,tsx}"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  floorRules,
  {
    // JavaScript is not type-checked, so this is what finds an import of something that has moved.
    // It reads dist/, which `npm run lint` builds first.
    files: ["**/*.js"],
    plugins: { "import-x": imports },
    settings: { "import-x/extensions": [".js", ".ts"], "import-x/ignore": ["node_modules"] },
    rules: {
      "import-x/no-unresolved": ["error", { ignore: NOT_IN_THE_CHECKOUT }],
      "import-x/named": "error",
      "import-x/default": "error",
      "import-x/namespace": ["error", { allowComputed: true }],
    },
  },
  {
    files: ["**/assembly/**/*.ts"],
    languageOptions: {
      parser: {
        parseForESLint: (text, options) => ts.parser.parseForESLint(maskDecorators(text), options),
      },
    },
    rules: {
      // 64-bit literals are exact in AssemblyScript.
      "no-loss-of-precision": "off",
      "@typescript-eslint/no-namespace": "off",
      "@typescript-eslint/ban-ts-comment": ["error", { "ts-nocheck": "allow-with-description" }],
      "@typescript-eslint/triple-slash-reference": "off",
    },
  },
);
