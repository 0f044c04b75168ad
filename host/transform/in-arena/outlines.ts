// The calls and the managed values of each compiled function, in the order that they happen. A
// moment is a count of the expressions that have finished.

import {
  expandType,
  getCallOperandAt,
  getCallTarget,
  getExpressionId,
  getFunctionBody,
  getFunctionName,
  getFunctionParams,
  getLocalGetIndex,
  getLocalSetIndex,
  getLocalSetValue,
  type ExpressionRef,
} from "assemblyscript";
import type { CodeGenerator, Pass } from "../code-generator.js";
import { ExpressionId } from "../compiler.js";
import { override } from "../overrides.js";

/** asc wraps each value that is to go on the shadow stack in a call of this name. */
const MARKER = "~lib/rt/__tostack";
/** Every implicit constructor calls this with its new object, and then it allocates nothing. */
const OBJECT_CONSTRUCTOR = "~lib/object/Object#constructor";
/** The parts of these are walked in the order that they run, and none runs twice. */
const ORDERED = [
  ...[ExpressionId.Block, ExpressionId.If, ExpressionId.Return, ExpressionId.Drop],
  ...[ExpressionId.Call, ExpressionId.LocalSet, ExpressionId.GlobalSet],
];

export interface Call {
  /** Undefined for a call through the table. */
  readonly callee: string | undefined;
  readonly at: number;
}

/** A value that must be on the stack for any step of the collector after `from`, up to `to`. */
export interface Root {
  readonly marker: ExpressionRef;
  readonly from: number;
  to: number;
  /** The local that an argument is read from. */
  readonly local?: number;
}

export interface Outline {
  readonly isImport: boolean;
  readonly parameterCount: number;
  readonly calls: Call[];
  readonly roots: Root[];
  /** By local. */
  readonly sets: Map<number, { readonly at: number; readonly isRooted: boolean }[]>;
}

/** An expression whose parts are being walked. */
interface Open {
  readonly id: number;
  /** When the outermost loop around it began, or anything else whose order is not known. */
  readonly unorderedSince: number | undefined;
  readonly arguments: Root[];
}

/** A walker that does nothing, of the class that asc's own passes extend. */
export function newPass({ shadowStack, module }: CodeGenerator): Pass {
  const base = Object.getPrototypeOf(shadowStack.constructor) as new (of: object) => Pass;
  return new base(module);
}

export function outlineFunctions(compiler: CodeGenerator): Map<string, Outline> {
  const outlines = new Map<string, Outline>();
  const pass = newPass(compiler);
  override(pass, "walkFunction", () => (func) => {
    const body = getFunctionBody(func);
    const parameterCount = expandType(getFunctionParams(func)).length;
    const outline = { isImport: !body, parameterCount, calls: [], roots: [], sets: new Map() };
    if (body) trace(newPass(compiler), body, outline);
    outlines.set(getFunctionName(func)!, outline);
  });
  pass.walkFunctions();
  return outlines;
}

function trace(pass: Pass, body: ExpressionRef, { calls, roots, sets }: Outline): void {
  const open: Open[] = [];
  let now = 0;

  function finishMarker(marker: ExpressionRef, parent: Open): void {
    if (parent.id === ExpressionId.LocalSet) {
      roots.push({ marker, from: parent.unorderedSince ?? now, to: Infinity });
      return;
    }
    const value = getCallOperandAt(marker, 0);
    const local = idOf(value) === ExpressionId.LocalGet ? getLocalGetIndex(value) : undefined;
    const root = { marker, from: now, to: Infinity, local };
    roots.push(root);
    parent.arguments.push(root);
  }

  function finishCall(call: ExpressionRef, own: Open): void {
    for (const root of own.arguments) root.to = now;
    const callee = own.id === ExpressionId.Call ? getCallTarget(call)! : undefined;
    if (callee !== OBJECT_CONSTRUCTOR || own.arguments.length === 0)
      calls.push({ callee, at: now });
  }

  function finishSet(set: ExpressionRef): void {
    const local = getLocalSetIndex(set);
    if (!sets.has(local)) sets.set(local, []);
    sets.get(local)!.push({ at: now, isRooted: isMarker(getLocalSetValue(set)) });
  }

  override(pass, "visit", (original) => (expression) => {
    const id = idOf(expression);
    const parent = open.at(-1);
    const isMarked = isMarker(expression);
    const unorderedSince = parent?.unorderedSince ?? (ORDERED.includes(id) ? undefined : now);
    // A marker in a marker belongs to what is around both.
    const own = isMarked ? parent : { id, unorderedSince, arguments: [] };
    open.push(own);
    original(expression);
    open.pop();
    now++;
    if (isMarked) finishMarker(expression, own);
    else if (id === ExpressionId.Call || id === ExpressionId.CallIndirect)
      finishCall(expression, own);
    else if (id === ExpressionId.LocalSet) finishSet(expression);
  });
  pass.visit(body);
}

function isMarker(expression: ExpressionRef): boolean {
  return idOf(expression) === ExpressionId.Call && getCallTarget(expression) === MARKER;
}

function idOf(expression: ExpressionRef): number {
  return getExpressionId(expression);
}
