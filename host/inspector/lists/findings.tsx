import type { JSX } from "preact";
import { ownFrame } from "../../check/format-frames.js";
import type { CodeFrame, Finding, FreedBy } from "../../check/model.js";
import { printable } from "../../phrases.js";
import { SourceLines } from "../source/source-lines.js";
import type { Subject } from "../state/subject.js";
import { List } from "../widgets/list.js";
import { Stack, placeOf } from "../widgets/stack.js";

const FREEINGS: Readonly<Record<FreedBy, string>> = {
  collector:
    "AssemblyScript's collector freed the block. It sees no reference from the host or from a usize: keep such an object with __pin.",
  "heap-reset": "The block was freed when the heap was reset.",
  "arena-reset": "The block was freed when its arena was reset.",
  "arena-rewind": "The block was freed when its arena was rewound.",
  "arena-dispose": "The block was freed when its arena was disposed.",
  "in-arena-return": "The block was freed when the @inArena call returned.",
};

export function Findings({ subject }: { subject: Subject }): JSX.Element {
  const { findings, notes } = subject.snapshot.value;
  const finding = subject.finding.value;
  return (
    <>
      <List
        label="Findings"
        empty={notes.length > 0 ? "No findings in what was checked." : "No findings."}
        count={findings.length}
        chosen={finding ? findings.indexOf(finding) : -1}
        onChoose={(index) => subject.showFinding(findings[index]!)}
      >
        {(index) => {
          const { kind, stack, count } = findings[index]!;
          return (
            <>
              <span class="fault">▲ {kind}</span>
              <span class="name dim">{placeOf(ownFrame(stack, {}) ?? {})}</span>
              {count > 1 && <span class="dim">×{count}</span>}
            </>
          );
        }}
      </List>
      {finding && <Detail subject={subject} finding={finding} />}
    </>
  );
}

function Detail({ subject, finding }: { subject: Subject; finding: Finding }): JSX.Element {
  const { kind, message, instruction, stack, block } = finding;
  const linesOf = (frames: readonly CodeFrame[] = []): JSX.Element => (
    <SourceLines subject={subject} frame={ownFrame(frames, {})} context={1} quiet />
  );
  return (
    <div class="panel detail large" aria-label="Finding" role="region">
      <p>{printable(message)}</p>
      {remarksOn(finding).map((remark) => (
        <p>{printable(remark)}</p>
      ))}
      <SourceLines subject={subject} frame={ownFrame(stack, {})} />
      {instruction && <code class="dim">{printable(instruction)}</code>}
      {kind !== "leak" && <Stack title="Happened at" stack={stack} />}
      <Stack title="Freed at" stack={block?.freedAt} />
      {linesOf(block?.freedAt)}
      <Stack title="Allocated at" stack={block?.site} />
      {/* A leak's own stack is where it was allocated. */}
      {kind !== "leak" && linesOf(block?.site)}
    </div>
  );
}

/** What the finding knows and its message does not say. A message always describes a variable. */
function remarksOn({ message, field, block }: Finding): string[] {
  const remarks: string[] = [];
  if (field !== undefined && !message.includes(`\`${field}\``))
    remarks.push(`The field is \`${field}\`.`);
  if (block?.freedBy) remarks.push(FREEINGS[block.freedBy]);
  return remarks;
}
