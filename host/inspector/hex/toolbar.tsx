import type { JSX } from "preact";
import { succeeds } from "../state/status.js";
import type { Subject } from "../state/subject.js";
import { followSelection } from "../value/pointers.js";
import { findNext, goTo } from "./seeking.js";

interface Props {
  readonly subject: Subject;
  readonly onArrive: () => void;
}

export function Toolbar({ subject, onArrive }: Props): JSX.Element {
  const submitting = (action: (field: (name: string) => string) => void) => (event: Event) => {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    succeeds(() => action((name) => form.get(name) as string));
  };
  return (
    <div class="bar">
      <h2>Bytes</h2>
      <form
        onSubmit={submitting((field) => {
          goTo(subject, field("address"));
          onArrive();
        })}
      >
        <input
          name="address"
          aria-label="Go to address"
          placeholder="Go to  g"
          autocomplete="off"
        />
      </form>
      <form
        class="joined search"
        role="search"
        onSubmit={submitting((field) => findNext(subject, field("pattern"), field("as") as "text"))}
      >
        <input name="pattern" aria-label="Search" placeholder="Search  /" autocomplete="off" />
        <select name="as" aria-label="Search for">
          <option>text</option>
          <option>bytes</option>
        </select>
        <button>Next</button>
      </form>
      <span class="spacer" />
      <span class="joined">
        <button
          title="Go back (Backspace)"
          disabled={subject.trail.value.length === 0}
          onClick={() => subject.goBack()}
        >
          Back
        </button>
        <button
          title="Follow the pointer at the selection (Enter)"
          onClick={() => succeeds(() => followSelection(subject))}
        >
          Follow
        </button>
      </span>
    </div>
  );
}
