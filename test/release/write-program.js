// Turns the declarations of a built checkout into a TypeScript program that leans on all of them.
// The program compiles against a later build for as long as nothing has gone missing or narrowed:
//
//   a function, method or constant   still satisfies the type that it had
//   a property or an alias           still takes every value that it took
//   an interface of options          gains no member that is required
//
// Public names in those types stand for the later build's own. Internal ones are copied in.

import { join } from "node:path";
import ts from "typescript";

const OPTIONS = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022 };
/** Inferred types cannot be compared for every layout at once, so they are compared for these. */
const SAMPLES = {
  number: "linmem.f64",
  big: "linmem.u64",
  flag: "linmem.bool",
  list: "linmem.array(linmem.Point2D, 2)",
  name: "linmem.chars(4)",
  raw: 'linmem.opaque("Raw", 4, 4)',
  next: "linmem.pointer(linmem.u8)",
  text: "linmem.cString",
  kind: 'linmem.enumeration("Kind", linmem.u8, { one: 1 })',
  either: 'linmem.union("Either", { int: linmem.i32, float: linmem.f32 })',
  maybe: "linmem.option(linmem.i32)",
};
const PRELUDE = `
const samples = { ${Object.entries(SAMPLES).map((pair) => pair.join(": "))} };
const Sample = linmem.struct("Sample", samples);
type Sample = typeof Sample;
declare function some<T>(): T;`;

/** @param entries The file of declarations for each specifier, such as `linmem/check`. */
export function programOf(root, entries) {
  const files = Object.values(entries).map((file) => join(root, file));
  const program = ts.createProgram(files, OPTIONS);
  const writer = new Writer(program);
  const modules = Object.keys(entries).map((specifier, index) => ({
    specifier,
    alias: specifier.replace("linmem/", "").replaceAll("/", "_"),
    exports: writer.exportsOf(files[index]),
  }));
  for (const { alias, exports } of modules)
    for (const { name, symbol } of exports) writer.publish(symbol, `${alias}.${name}`);
  const claims = modules.flatMap(({ alias, exports }) =>
    exports.flatMap((each) => writer.claimsOn(`${alias}.${each.name}`, each)),
  );
  const imports = modules.map(
    ({ alias, specifier }) => `import * as ${alias} from "${specifier}";`,
  );
  return [...imports, PRELUDE, "", ...writer.copies, "", ...claims, ""].join("\n");
}

class Writer {
  /** The declarations of internal types. */
  copies = [];
  #copyNames = new Map();
  #published = new Map();

  constructor(program) {
    this.program = program;
    this.checker = program.getTypeChecker();
  }

  exportsOf(file) {
    const module = this.checker.getSymbolAtLocation(this.program.getSourceFile(file));
    return this.checker.getExportsOfModule(module).map((each) => ({
      name: each.name,
      symbol: this.#resolve(each),
      isValue: !ts.isTypeOnlyExportDeclaration(each.declarations[0]),
    }));
  }

  publish(symbol, name) {
    if (!this.#published.has(symbol)) this.#published.set(symbol, name);
  }

  claimsOn(name, { symbol, isValue }) {
    return symbol.declarations.flatMap((node) => {
      if (ts.isFunctionDeclaration(node)) return [`${name} satisfies ${this.#signature(node)};`];
      if (ts.isVariableDeclaration(node)) return [`${name} satisfies ${this.#text(node.type)};`];
      if (ts.isTypeAliasDeclaration(node)) return this.#aliasClaims(name, node);
      return this.#memberClaims(name, node, isValue);
    });
  }

  #aliasClaims(name, node) {
    // Two copies of a check on a type that is yet to be inferred cannot be compared. Only generated
    // bindings have such a type, and the release's own are recorded.
    if (node.type.getText().includes("NoInfer<")) return [];
    if (!node.typeParameters) return [`some<${this.#text(node.type)}>() satisfies ${name};`];
    const parts = Object.keys(SAMPLES).map((key) => `typeof samples.${key}`);
    return ["Sample", ...(ts.isConditionalTypeNode(node.type) ? parts : [])].map((sample) => {
      const given = node.typeParameters.map(({ constraint }) =>
        constraint ? this.#text(constraint) : sample,
      );
      return `some<${this.#copy(node.symbol)}<${given}>>() satisfies ${name}<${given}>;`;
    });
  }

  #memberClaims(name, node, isValue) {
    const parameters = node.typeParameters?.map((each) => each.name.text);
    const type = parameters ? `${name}<${parameters}>` : name;
    const claims = node.members
      .filter((member) => !isHidden(member) && (isValue || !ts.isConstructorDeclaration(member)))
      .flatMap((member) => this.#memberClaim(member, name, type));
    for (const base of node.heritageClauses?.flatMap(({ types }) => types) ?? [])
      claims.push(`it satisfies ${this.#text(base)};`);
    if (name.endsWith("Options") && !node.heritageClauses)
      claims.push(
        `some<{ ${node.members.map((m) => this.#text(m)).join(" ")} }>() satisfies ${type};`,
      );
    if (ts.isClassDeclaration(node) && isValue) claims.push(`it instanceof ${name};`);
    const lines = claims.map((claim) => `  ${claim}\n`).join("");
    if (String(parameters) === "T")
      return [`{\n  type T = Sample;\n  const it = some<${type}>();\n${lines}}`];
    return [`void (${this.#typeParameters(node)}(it: ${type}) => {\n${lines}});`];
  }

  #memberClaim(member, name, type) {
    if (ts.isConstructorDeclaration(member))
      return [`${name} satisfies new (${this.#list(member.parameters)}) => unknown;`];
    if (ts.isIndexSignatureDeclaration(member)) return [`it satisfies { ${this.#text(member)} };`];
    // The other keys that are symbols are brands, which no program can name.
    const key = member.name.getText().replace("[DISPOSE]", "[Symbol.dispose]");
    if (key.startsWith("[") && !key.startsWith("[Symbol.")) return [];
    const owner = hasModifier(member, ts.SyntaxKind.StaticKeyword) ? name : "it";
    const access = ts.isIdentifier(member.name) ? `${owner}.${key}` : `${owner}${key}`;
    if (ts.isMethodSignature(member) || ts.isMethodDeclaration(member))
      return [`${access} satisfies ${this.#signature(member)};`];
    if (!member.type) return [`${access};`];
    if (ts.isFunctionTypeNode(member.type) && !name.endsWith("Options"))
      return [`${access}! satisfies ${this.#text(member.type)};`];
    return [`some<${this.#text(member.type)}>() satisfies ${type}["${key}"];`];
  }

  /** As a function's type, since TypeScript compares the parameters of methods loosely. */
  #signature(node) {
    const parameters = this.#list(node.parameters);
    return `${this.#typeParameters(node)}(${parameters}) => ${this.#text(node.type)}`;
  }

  #typeParameters({ typeParameters }) {
    return typeParameters ? `<${this.#list(typeParameters)}>` : "";
  }

  #list(nodes) {
    return nodes.map((node) => this.#text(node)).join(", ");
  }

  /** On one line, with each name of a type made to resolve in the program. */
  #text(node) {
    if (ts.isImportTypeNode(node)) {
      const given = node.typeArguments ? `<${this.#list(node.typeArguments)}>` : "";
      return this.#text(node.qualifier) + given;
    }
    // A brand cannot be copied, so a branded type is left unheld.
    if (ts.isIntersectionTypeNode(node) && /readonly \[\w+\]/.test(node.getText())) return "any";
    if (ts.isObjectBindingPattern(node)) return "options";
    if (ts.isIdentifier(node)) return this.#nameOf(node);
    if (node.kind === ts.SyntaxKind.ExportKeyword || node.kind === ts.SyntaxKind.DeclareKeyword)
      return "";
    const children = node.getChildren().filter((child) => !ts.isJSDoc(child));
    if (children.length === 0) return node.getText();
    return children
      .map((child, nth) => (nth > 0 && child.getStart() > child.pos ? " " : "") + this.#text(child))
      .join("")
      .trim();
  }

  #nameOf(identifier) {
    const { parent, text } = identifier;
    if (parent.name === identifier) return text;
    const symbol = this.#resolve(this.checker.getSymbolAtLocation(identifier));
    if (this.#published.has(symbol)) return this.#published.get(symbol);
    const [declaration] = symbol.declarations;
    // `globalThis` has none.
    if (!declaration) return text;
    const isOurs = !this.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
    return isOurs && !ts.isTypeParameterDeclaration(declaration) ? this.#copy(symbol) : text;
  }

  #copy(symbol) {
    if (!this.#copyNames.has(symbol)) {
      const [node] = symbol.declarations;
      const name = `${symbol.name}$${this.#copyNames.size}`;
      this.#copyNames.set(symbol, name);
      let text = ts.isClassDeclaration(node) ? this.#shapeOf(node) : this.#text(node);
      if (ts.isVariableDeclaration(node)) text = `declare const ${text};`;
      this.copies.push(text.replace(symbol.name, () => name));
    }
    return this.#copyNames.get(symbol);
  }

  /** A class that is only inherited from is held by its members. */
  #shapeOf(node) {
    const members = node.members.filter((member) => member.name && !isHidden(member));
    const bases = node.heritageClauses?.map((clause) => this.#text(clause)) ?? [];
    const lines = members.map((member) =>
      ts.isMethodDeclaration(member)
        ? `  ${member.name.getText()}: ${this.#signature(member)};\n`
        : `  ${this.#text(member)}\n`,
    );
    return `interface ${node.name.text}${this.#typeParameters(node)} ${bases} {\n${lines.join("")}}`;
  }

  #resolve(symbol) {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }
}

function hasModifier(node, kind) {
  return node.modifiers?.some((modifier) => modifier.kind === kind);
}

function isHidden(member) {
  const { PrivateKeyword, ProtectedKeyword } = ts.SyntaxKind;
  const isNamedPrivately = member.name && ts.isPrivateIdentifier(member.name);
  return isNamedPrivately || [PrivateKeyword, ProtectedKeyword].some((k) => hasModifier(member, k));
}
