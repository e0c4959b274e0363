/** What the reader decided, and what counts as a gap. */
import { type FormEvent, type ReactElement, useState } from "react";
import { counted } from "../../../table/wording.ts";
import { changeReading } from "../../state/files.ts";
import { SwitchField } from "../../ui/fields.tsx";
import { type ReadingProps, readAsMissing, without } from "./overrides.ts";

function MissingCodes({ summary, options }: ReadingProps): ReactElement {
  const [draft, setDraft] = useState("");
  const kept = options.notMissing ?? [];
  const markers = new Set([
    ...summary.columns.flatMap((column) => column.markers),
    ...(options.missing ?? []),
    ...kept,
  ]);
  const add = (event: FormEvent): void => {
    event.preventDefault();
    if (draft.trim()) void changeReading(readAsMissing(draft.trim(), true, options));
    setDraft("");
  };
  return (
    <form className="codes" onSubmit={add}>
      <span className="code muted">Empty cells</span>
      {[...markers].filter(Boolean).map((text) => (
        <label key={text} className="code" title="Untick it to keep it as a value.">
          <input
            type="checkbox"
            checked={!kept.includes(text)}
            onChange={({ target }) => changeReading(readAsMissing(text, target.checked, options))}
          />
          <span className="clip">{text}</span>
        </label>
      ))}
      <input
        className="input"
        aria-label="Another missing code"
        placeholder="Add a code"
        value={draft}
        onChange={({ target }) => setDraft(target.value)}
      />
    </form>
  );
}

/** What the reader leaves alone unless asked. */
function Leftovers({ summary, options }: ReadingProps): ReactElement {
  const { columns, blankSeries, timeAcross } = summary;
  const asked = options.fill ?? [];
  const spellings = columns.reduce((count, column) => count + column.spellings, 0);
  const measured = columns.find(({ modelled, categories }) => modelled && !categories)?.name;
  const variable = timeAcross ? (options.rename?.value ?? "value") : measured;
  const fillField = (name: string, label: string): ReactElement => (
    <SwitchField
      key={name}
      label={label}
      value={asked.includes(name)}
      onChange={(fill) => changeReading({ fill: fill ? [...asked, name] : without(asked, name) })}
    />
  );
  return (
    <>
      {variable &&
        blankSeries > 0 &&
        fillField(variable, `Fill ${blankSeries.toLocaleString("en-US")} series with no value`)}
      {columns.filter(({ occasional }) => occasional).map(({ name }) => fillField(name, `Fill the blanks in ${name}`))}
      {spellings > 0 && (
        <SwitchField
          label={`Merge ${counted(spellings, "other spelling")}`}
          hint="They are modelled as their most frequent spelling, and stay as written."
          value={!!options.mergeSpellings}
          onChange={(mergeSpellings) => changeReading({ mergeSpellings })}
        />
      )}
    </>
  );
}

export function Notes(props: ReadingProps): ReactElement {
  const { notes, absentRows, long } = props.summary;
  return (
    <>
      <section className="card span-8 notes" aria-label="The reader's notes">
        <div className="figure-head">
          <h3>The reader's notes</h3>
        </div>
        {notes.length === 0 && <p className="muted">Nothing was skipped, renamed or reordered.</p>}
        <ul>
          {[...new Set(notes)].map((note) => (
            <li key={note}>
              {note.replace('mark it "not missing"', "untick it").replace(/ask for .* to be filled/, "use the switch")}
            </li>
          ))}
        </ul>
      </section>
      <section className="card span-4 guesses" aria-label="What counts as a gap">
        <div className="figure-head">
          <h3>What counts as a gap</h3>
        </div>
        <fieldset disabled={props.disabled}>
          <MissingCodes {...props} />
          {(absentRows > 0 || props.options.addAbsentRows || long) && (
            <SwitchField
              label={absentRows > 0 ? `Add ${counted(absentRows, "absent row")} as gaps` : "Add absent rows as gaps"}
              hint="They are filled, and exported in their place in time."
              value={!!props.options.addAbsentRows}
              onChange={(addAbsentRows) => changeReading({ addAbsentRows })}
            />
          )}
          <Leftovers {...props} />
        </fieldset>
      </section>
    </>
  );
}
