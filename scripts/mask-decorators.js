/**
 * AssemblyScript allows decorators on functions and variables; TypeScript parsers do not. Turning
 * them into comments of the same length lets ESLint and Prettier read all of `assembly/`.
 */
export function maskDecorators(text) {
  return text.replace(
    /^@(inline|inArena|unsafe|lazy|global|external)\b/gm,
    (_, name) => `//${name.slice(1)}`,
  );
}
