import type { JSX } from "preact";
import { ownFrame } from "../../check/format-frames.js";
import { printable } from "../../phrases.js";
import type { Subject } from "../state/subject.js";
import { List } from "../widgets/list.js";
import { Stack, placeOf } from "../widgets/stack.js";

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
      {finding && (
        <div class="panel detail large" aria-label="Finding" role="region">
          <p>{printable(finding.message)}</p>
          {finding.instruction && <code class="dim">{printable(finding.instruction)}</code>}
          {finding.kind !== "leak" && <Stack title="Happened at" stack={finding.stack} />}
          <Stack title="Freed at" stack={finding.block?.freedAt} />
          <Stack title="Allocated at" stack={finding.block?.site} />
        </div>
      )}
    </>
  );
}
