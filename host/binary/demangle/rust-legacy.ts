// Rust's older mangling: a C++ nested name that ends in a hash, with `$…$` for punctuation.
// wasm-ld takes it for C++ and joins the parts with `::`, but leaves the hash and the escapes.

const HASH = /^h[0-9a-f]{16}$/;
const ESCAPES = new Map(
  Object.entries({ SP: "@", BP: "*", RF: "&", LT: "<", GT: ">", LP: "(", RP: ")", C: "," }),
);

export function demangleRustLegacy(name: string): string | undefined {
  const parts = name.startsWith("_ZN") ? splitByLengths(name) : name.split("::");
  if (parts.length < 2 || !HASH.test(parts.pop()!)) return undefined;
  return parts.map(unescape).join("::");
}

function splitByLengths(name: string): string[] {
  const parts: string[] = [];
  let rest = name.slice("_ZN".length);
  for (let length; (length = /^\d+/.exec(rest)?.[0]);) {
    const end = length.length + Number(length);
    parts.push(rest.slice(length.length, end));
    rest = rest.slice(end);
  }
  return rest === "E" ? parts : [];
}

function unescape(part: string): string {
  return part
    .replace(/^_\$/, "$")
    .replaceAll("..", "::")
    .replace(/\$(u[0-9a-f]{1,5}|[A-Z]{1,2})\$/g, (whole, code: string) =>
      code.startsWith("u")
        ? String.fromCodePoint(parseInt(code.slice(1), 16))
        : (ESCAPES.get(code) ?? whole),
    );
}
