import type { ComponentChildren, JSX } from "preact";

/** Names and values in two columns. A value that is false or absent leaves its row out. */
export function Facts({ facts }: { facts: Record<string, ComponentChildren> }): JSX.Element {
  const shown = Object.entries(facts).filter(([, value]) => value !== false && value !== undefined);
  return (
    <dl class="facts">
      {shown.map(([name, value]) => (
        <div>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
