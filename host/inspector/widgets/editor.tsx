import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { succeeds } from "../state/status.js";

interface Props {
  readonly label: string;
  readonly value: string;
  /** Throws to refuse the text. */
  readonly onCommit: (text: string) => void;
  readonly onFocus?: () => void;
}

/** A value that is edited in place. Enter or leaving it commits, and Escape gives up. */
export function Editor({ label, value, onCommit, onFocus }: Props): JSX.Element {
  const draft = useSignal<string | undefined>(undefined);
  const isRefused = useSignal(false);
  const giveUp = (): void => {
    draft.value = undefined;
    isRefused.value = false;
  };
  const commit = (): void => {
    const text = draft.value;
    if (text === undefined || text === value || succeeds(() => onCommit(text))) giveUp();
    else isRefused.value = true;
  };
  return (
    <input
      class="editor"
      aria-label={label}
      aria-invalid={isRefused.value}
      spellcheck={false}
      title={value}
      value={draft.value ?? value}
      onFocus={onFocus}
      onInput={({ currentTarget }) => (draft.value = currentTarget.value)}
      onBlur={() => {
        commit();
        giveUp();
      }}
      onKeyDown={({ key }) => {
        if (key === "Enter") commit();
        if (key === "Escape") giveUp();
      }}
    />
  );
}
