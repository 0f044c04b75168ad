import js from "@eslint/js";
import globals from "globals";
import ts from "typescript-eslint";
import { maskDecorators } from "./scripts/mask-decorators.js";

/** The floor plan of `host/`: a folder imports only from the rows before its own. */
const FLOORS = [
  ["layout"],
  ["memory"],
  ["binary"],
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

function importRule(folder, files, isPortable) {
  const floor = FLOORS.findIndex((folders) => folders.includes(folder));
  const forbidden = FLOORS.slice(floor)
    .flat()
    .filter((other) => other !== folder);
  const group = forbidden.map((other) => `**/${other}/**`);
  if (isPortable) group.push("node:*");
  return {
    files: [`host/${folder}/${files}`],
    ignores: ["host/snapshot/node.ts"],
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
