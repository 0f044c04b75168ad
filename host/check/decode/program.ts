import type { WasmFile } from "../../binary/sections.js";
import type { Symbols } from "../../binary/symbols.js";
import { Body } from "./body.js";
import { CallGraph } from "./call-graph.js";
import { ExportKind, Outline } from "./outline.js";
import { surveyOf, type FunctionFacts } from "./survey.js";

/** A module with its code surveyed, which is what every analysis starts from. */
export class Program {
  readonly outline: Outline;
  readonly survey: readonly FunctionFacts[];
  /** Each constant address that the code accesses. */
  readonly addresses: ReadonlySet<number>;
  readonly graph: CallGraph;
  /** From the name section, or else from DWARF or a source map. An export's may be minified. */
  readonly names: ReadonlyMap<number, string>;

  constructor(file: WasmFile, symbols?: Symbols) {
    const outline = (this.outline = new Outline(file));
    ({ functions: this.survey, addresses: this.addresses } = surveyOf(outline));
    this.graph = new CallGraph(outline, this.survey);
    const { functions } = outline.names;
    this.names = functions.size > 0 || !symbols ? functions : this.#debugNames(symbols);
  }

  isDefined(index: number): boolean {
    return index >= this.outline.importedFunctions.length && index < this.survey.length;
  }

  nameOf(index: number): string | undefined {
    return this.names.get(index) ?? this.outline.nameOf(index);
  }

  label(index: number): string {
    return this.nameOf(index) ?? `function ${index}`;
  }

  body(index: number): Body {
    return new Body(this.outline, index);
  }

  /** The functions whose facts make them worth a closer look, decoded. */
  bodiesWhere(isCandidate: (facts: FunctionFacts, index: number) => boolean): Body[] {
    return this.graph
      .where((index) => this.isDefined(index) && isCandidate(this.survey[index]!, index))
      .map((index) => this.body(index));
  }

  functionsNamed(pattern: RegExp): number[] {
    return [...this.names].flatMap(([index, name]) =>
      pattern.test(name) && this.isDefined(index) ? index : [],
    );
  }

  /** As `functionsNamed`, and by their exports too. */
  functionsKnownAs(pattern: RegExp): number[] {
    const exported = this.outline.exports.flatMap(({ name, kind, index }) =>
      kind === ExportKind.function && pattern.test(name) && this.isDefined(index) ? index : [],
    );
    return [...new Set([...this.functionsNamed(pattern), ...exported])];
  }

  importsNamed(pattern: RegExp): number[] {
    return this.outline.importedFunctions.flatMap(({ name }, index) =>
      pattern.test(name) ? index : [],
    );
  }

  #debugNames(symbols: Symbols): Map<number, string> {
    const names = new Map<number, string>();
    for (const index of this.graph.where((each) => this.isDefined(each))) {
      const name = symbols.functionName(index);
      if (name !== undefined && name !== this.outline.nameOf(index)) names.set(index, name);
    }
    return names;
  }
}
