import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { ownFrame } from "../../check/format-frames.js";
import { totalsBySite } from "../../snapshot/index.js";
import { SourceLines } from "../source/source-lines.js";
import type { Subject } from "../state/subject.js";
import { formatCount, formatSize } from "../text.js";
import { Stack } from "../widgets/stack.js";
import { Totals } from "./totals.js";

/** The live blocks at the current step, by where they were allocated. */
export function Sites({ subject }: { subject: Subject }): JSX.Element {
  const blocks = subject.blocks.value;
  const totals = useMemo(() => totalsBySite(blocks), [blocks]);
  const chosen = useSignal(0);
  const total = totals[chosen.value];
  const choose = (index: number): void => {
    const { address, size } = blocks.around(totals[index]!.address)!;
    chosen.value = index;
    subject.select(address, size);
  };
  return (
    <>
      <Totals label="Sites" totals={totals} chosen={total ? chosen.value : -1} onChoose={choose} />
      {total && (
        <div class="panel detail">
          <p>
            {formatSize(total.bytes)} live in {formatCount(total.count, "block")}.{" "}
            {total.stack!.length === 0 && "No site was recorded, so these are grouped by type."}
          </p>
          <SourceLines subject={subject} frame={ownFrame(total.stack!, {})} context={1} quiet />
          <Stack title="Allocated at" stack={total.stack} />
        </div>
      )}
    </>
  );
}
