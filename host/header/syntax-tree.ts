// The top-level declarations of the user's own headers, from clang's JSON dump. One C++ include can
// dump hundreds of megabytes, so the dump is cut up as it arrives, and only these parts are parsed.

import type { HeaderCompiler } from "./compiler.js";
import { isCompilerFailure } from "./diagnostics.js";
import { fromBytes, type Preprocessed } from "./preprocessed.js";

interface Location {
  readonly offset?: number;
}

/** The part of a node that linmem reads. */
export interface SyntaxNode {
  readonly kind?: string;
  readonly name?: string;
  readonly loc?: Location;
  /** `end` is where its last token starts. */
  readonly range?: { readonly begin: Location; readonly end: Location };
  readonly inner?: readonly SyntaxNode[];
  readonly isImplicit?: boolean;
  /** Set where it is written outside the scope that it belongs to. */
  readonly parentDeclContextId?: string;
  readonly mangledName?: string;
  readonly type?: { readonly qualType: string; readonly desugaredQualType?: string };
  readonly storageClass?: string;
  readonly init?: string;
  readonly tls?: string;
  readonly tagUsed?: string;
  readonly scopedEnumTag?: string;
}

// Only a child of the root has its braces at this depth.
const NODE_START = /\n {4}\{/;
const NODE_END = "\n    }";
/** A node's first offset is its own, and comes within this many characters. */
const HEAD_SIZE = 512;

export async function readSyntax(
  compiler: HeaderCompiler,
  source: Preprocessed,
): Promise<SyntaxNode[]> {
  const kept: string[] = [];
  let parts: string[] = [];
  let tail = "";
  let isWhole = false;

  function keepIfOwn(): void {
    const head = parts.reduce((text, part) => (text.length > HEAD_SIZE ? text : text + part), "");
    const offset = /"offset": (\d+)/.exec(head.slice(0, HEAD_SIZE))?.[1];
    if (offset !== undefined && source.originOf(Number(offset))) kept.push(parts.join(""));
    parts = [];
  }

  function read(chunk: string): void {
    const pieces = (tail + chunk).split(NODE_END);
    const last = pieces.pop()!;
    for (const piece of pieces) {
      parts.push(piece);
      keepIfOwn();
    }
    // The end of a node may straddle two chunks.
    parts.push(last.slice(0, -NODE_END.length));
    tail = last.slice(-NODE_END.length);
    isWhole = /\n\}\s*$/.test(tail);
  }

  await compiler.dumpTree(source.text, read).catch((error: unknown) => {
    // The headers are known to compile. But `#pragma pack(N)` has lost its macro in this text, and
    // an assertion about a size may fail for that.
    if (!isCompilerFailure(error) || !isWhole) throw error;
  });
  return kept.map(
    (text) => JSON.parse(fromBytes(text.slice(text.search(NODE_START)) + NODE_END)) as SyntaxNode,
  );
}
