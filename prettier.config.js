import { parsers } from "prettier/plugins/typescript";
import { maskDecorators } from "./scripts/mask-decorators.js";

const assemblyscript = {
  ...parsers.typescript,
  parse: (text, options) => parsers.typescript.parse(maskDecorators(text), options),
};

export default {
  printWidth: 100,
  plugins: [{ parsers: { assemblyscript } }],
  overrides: [{ files: "**/assembly/**/*.ts", options: { parser: "assemblyscript" } }],
};
