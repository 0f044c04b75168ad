import type { WasmFile } from "../../binary/sections.js";
import { Outline } from "../decode/outline.js";
import { CallGraph } from "./call-graph.js";
import { surveyOf, type Survey } from "./survey.js";

const STACK_POINTER = /^(?:~lib\/memory\/)?__stack_pointer$/;
const GROWING_IMPORTS = /^_?(?:emscripten_resize_heap|sbrk)$/;

/** A module with its code surveyed, which is what every analysis starts from. */
export class Program {
  readonly outline: Outline;
  readonly survey: Survey;
  readonly graph: CallGraph;
  /** The index of that global. */
  readonly stackPointer: number | undefined;
  /** The functions that make the memory larger. */
  readonly growers: readonly number[];
  readonly hasNames: boolean;
  readonly isAssemblyScript: boolean;

  constructor(file: WasmFile) {
    const outline = (this.outline = new Outline(file));
    const survey = (this.survey = surveyOf(outline));
    this.graph = new CallGraph(outline, survey);
    this.stackPointer = outline.globalNamed(STACK_POINTER) ?? this.#mostUsedForFrames();
    this.growers = [
      ...this.graph.where((index) => survey[index]!.grows),
      ...this.importsNamed(GROWING_IMPORTS),
    ];
    this.hasNames = outline.names.functions.size > 0;
    this.isAssemblyScript =
      [...outline.names.functions.values()].some((name) => name.startsWith("~lib/")) ||
      this.importsNamed(/^abort$/).some((index) => outline.signatureOf(index).params.length === 4);
  }

  isDefined(index: number): boolean {
    return index >= this.outline.importedFunctions.length && index < this.survey.length;
  }

  label(index: number): string {
    return this.outline.nameOf(index) ?? `function ${index}`;
  }

  functionsNamed(pattern: RegExp): number[] {
    const named = [...this.outline.names.functions];
    return named.flatMap(([index, name]) =>
      pattern.test(name) && this.isDefined(index) ? index : [],
    );
  }

  importsNamed(pattern: RegExp): number[] {
    return this.outline.importedFunctions.flatMap(({ name }, index) =>
      pattern.test(name) ? index : [],
    );
  }

  #mostUsedForFrames(): number | undefined {
    const uses = this.outline.globals.map(() => 0);
    for (const { frameGlobals } of this.survey) for (const index of frameGlobals) uses[index]!++;
    const best = uses.reduce((most, each, index) => (each > uses[most]! ? index : most), 0);
    const initial = this.outline.globals[best]?.initial;
    const couldBeTop = initial === undefined || (initial >= 1024 && initial % 4 === 0);
    return uses[best] && couldBeTop ? best : undefined;
  }
}
