import type { Signal } from "@preact/signals";
import type { JSX } from "preact";

interface Props<K extends string> {
  readonly label: string;
  readonly tabs: Readonly<Partial<Record<K, string>>>;
  readonly chosen: Signal<K>;
}

/** One stop for the Tab key. The arrows move within it. */
export function Tabs<K extends string>({ label, tabs, chosen }: Props<K>): JSX.Element {
  const keys = Object.keys(tabs) as K[];
  const onKeyDown = ({ key, currentTarget }: KeyboardEvent): void => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (!move) return;
    const index = (keys.indexOf(chosen.value) + move + keys.length) % keys.length;
    chosen.value = keys[index]!;
    (currentTarget as HTMLElement).querySelectorAll("button")[index]!.focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {keys.map((key) => (
        <button
          role="tab"
          aria-selected={chosen.value === key}
          tabIndex={chosen.value === key ? 0 : -1}
          onClick={() => (chosen.value = key)}
        >
          {tabs[key]}
        </button>
      ))}
    </div>
  );
}
