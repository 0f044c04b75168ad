import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { emit, type Language } from "../../codegen/index.js";
import { messageOf } from "../../errors.js";
import type { StructLayout } from "../../index.js";
import { smallerOrder } from "../../layout/reorder.js";
import { reporting, say } from "../state/status.js";
import { Tabs } from "../widgets/tabs.js";
import * as draft from "./draft.js";
import { Picture } from "./picture.js";

const LANGUAGES = { ts: "TypeScript", c: "C", as: "AssemblyScript" };

export function Composer(): JSX.Element {
  const { type, problem } = draft.outcome.value;
  const smaller = type && smallerOrder(type);
  const used = type?.fields.reduce((sum, { size }) => sum + size, 0) ?? 0;
  return (
    <section class="card composer" aria-label="Compose a struct">
      <div class="bar">
        <h2>Compose a struct</h2>
        <span class="dim">Laid out as clang does for wasm32. The workbench can allocate it.</span>
      </div>
      <div class="panel">
        <div class="actions">
          <input
            aria-label="Struct name"
            value={draft.name.value}
            onInput={({ currentTarget }) => (draft.name.value = currentTarget.value)}
          />
          <label>
            <input
              type="checkbox"
              checked={draft.packed.value}
              onChange={({ currentTarget }) => (draft.packed.value = currentTarget.checked)}
            />
            packed
          </label>
        </div>
        <ol class="draft">
          {draft.fields.value.map((field, index) => (
            <FieldRow key={field.id} field={field} index={index} />
          ))}
        </ol>
        <div class="actions">
          <button onClick={draft.addField}>Add field</button>
          <button disabled={!smaller} onClick={draft.takeSmallestOrder}>
            {smaller ? `Reorder to ${smaller.size} bytes` : "No order is smaller"}
          </button>
        </div>
      </div>
      <div class="panel">
        <output aria-label="Size" class={type ? "total" : "total fault"}>
          {type
            ? `${type.size} bytes, align ${type.align}, ${type.size - used} of padding`
            : problem}
        </output>
        {type && <Picture type={type} />}
      </div>
      {type && <Source type={type} />}
    </section>
  );
}

function FieldRow({ field, index }: { field: draft.DraftField; index: number }): JSX.Element {
  const editing = (key: "name" | "type" | "length"): object => ({
    "aria-label": `The ${key} of field ${index + 1}`,
    value: field[key],
    onInput: ({ currentTarget }: Event) =>
      draft.changeField(index, { [key]: (currentTarget as HTMLInputElement).value }),
  });
  const move = (by: number) => (event: Event) => {
    const button = event.currentTarget as HTMLElement;
    draft.moveField(index, index + by);
    // An element that is moved loses the focus.
    requestAnimationFrame(() => button.focus());
  };
  return (
    <li>
      <input {...editing("name")} />
      <select {...editing("type")}>
        {[...draft.TYPES.keys()].map((name) => (
          <option>{name}</option>
        ))}
      </select>
      <input {...editing("length")} inputMode="numeric" placeholder="[n]" />
      <span class="joined">
        <button aria-label={`Move ${field.name} up`} onClick={move(-1)}>
          ↑
        </button>
        <button aria-label={`Move ${field.name} down`} onClick={move(1)}>
          ↓
        </button>
        <button aria-label={`Remove ${field.name}`} onClick={() => draft.removeField(index)}>
          ×
        </button>
      </span>
    </li>
  );
}

function Source({ type }: { type: StructLayout }): JSX.Element {
  const language = useSignal<Language>("ts");
  const code = sourceOf(language.value, type);
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(code);
    say(`Copied ${type.name} as ${LANGUAGES[language.value]}.`);
  };
  return (
    <div class="source">
      <div class="bar">
        <Tabs label="Language" tabs={LANGUAGES} chosen={language} />
        <span class="spacer" />
        <button onClick={() => void reporting(copy)}>Copy</button>
      </div>
      <pre tabIndex={0}>{code}</pre>
    </div>
  );
}

function sourceOf(language: Language, type: StructLayout): string {
  try {
    return emit(language, [type]);
  } catch (error) {
    return `// ${messageOf(error)}`;
  }
}
