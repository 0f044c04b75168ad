import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { ownFrame } from "../../check/format-frames.js";
import { printable } from "../../phrases.js";
import { totalsBySite, type SiteTotal } from "../../snapshot/history.js";
import type { Subject } from "../state/subject.js";
import { formatCount, formatSize } from "../text.js";
import { List } from "../widgets/list.js";
import { Stack, functionOf, placeOf } from "../widgets/stack.js";

/** The live blocks at the current step, by where they were allocated. */
export function Sites({ subject }: { subject: Subject }): JSX.Element {
  const blocks = subject.blocks.value;
  const totals = useMemo(() => totalsBySite(blocks), [blocks]);
  const chosen = useSignal(0);
  const total = totals[chosen.value];
  const choose = (index: number): void => {
    const { address, size } = blocks.around(totals[index]!.firstAddress)!;
    chosen.value = index;
    subject.select(address, size);
  };
  return (
    <>
      <List
        label="Sites"
        empty="No block is live."
        count={totals.length}
        chosen={total ? chosen.value : -1}
        onChoose={choose}
      >
        {(index) => (
          <>
            <span class="name">{nameOf(totals[index]!)}</span>
            <span class="dim">×{totals[index]!.count}</span>
            <span class="amount">{formatSize(totals[index]!.bytes)}</span>
          </>
        )}
      </List>
      {total && (
        <div class="panel detail">
          <p>
            {formatSize(total.bytes)} live in {formatCount(total.count, "block")}.{" "}
            {total.stack.length === 0 && "No site was recorded, so these are grouped by type."}
          </p>
          <Stack title="Allocated at" stack={total.stack} />
        </div>
      )}
    </>
  );
}

function nameOf({ stack, kind }: SiteTotal): string {
  const frame = ownFrame(stack, {});
  if (!frame) return printable([kind?.type, kind?.allocator].filter(Boolean).join(", "));
  return frame.function ? `${functionOf(frame)} ${placeOf(frame)}` : placeOf(frame);
}
