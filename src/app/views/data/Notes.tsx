/** What the reader decided, and the decisions that go by value: missing codes, absent rows and places. */
import { type FormEvent, type ReactElement, useState } from "react";
import { counted } from "../../../table/wording.ts";
import { changePlaces, changeReading } from "../../state/files.ts";
import { useStore } from "../../state/store.ts";
import { FileButton } from "../../ui/FileButton.tsx";
import { SwitchField } from "../../ui/fields.tsx";
import { type ReadingProps, readAsMissing } from "./overrides.ts";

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
      <span>Read as missing</span>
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

function Places(): ReactElement | null {
  const name = useStore((state) => state.source?.places?.name);
  const data = useStore((state) => (state.unread ? undefined : state.file?.data));
  if (data?.kind !== "series" || data.features.length < 2) return null;
  return (
    <div className="field">
      <span className="clip" title={name ?? "A second file, with each sensor's name, latitude and longitude."}>
        {name
          ? `${data.places?.filter(Boolean).length} of ${data.features.length} placed by ${name}`
          : "Sensor coordinates"}
      </span>
      {name ? (
        <button type="button" className="link" onClick={() => changePlaces(null)}>
          Remove
        </button>
      ) : (
        <FileButton label="Coordinates file" onFile={changePlaces}>
          Add a file
        </FileButton>
      )}
    </div>
  );
}

export function Notes(props: ReadingProps): ReactElement {
  const { notes, absentRows, absentRowsAdded, long } = props.summary;
  return (
    <>
      <section className="card span-8 notes" aria-label="The reader's notes">
        <div className="figure-head">
          <h3>The reader's notes</h3>
        </div>
        {notes.length === 0 && <p className="muted">Nothing was skipped, renamed or reordered.</p>}
        <ul>
          {[...new Set(notes)].map((note) => (
            <li key={note}>{note.replace('mark it "not missing"', "untick it")}</li>
          ))}
        </ul>
      </section>
      <section className="card span-4 guesses" aria-label="Codes, rows and places">
        <fieldset disabled={props.disabled}>
          <MissingCodes {...props} />
          {(absentRows > 0 || absentRowsAdded || long) && (
            <SwitchField
              label={absentRows > 0 ? `Add ${counted(absentRows, "absent row")} as gaps` : "Add absent rows as gaps"}
              hint="They are filled, and exported in their place in time."
              value={!!props.options.addAbsentRows}
              onChange={(addAbsentRows) => changeReading({ addAbsentRows })}
            />
          )}
          <Places />
        </fieldset>
      </section>
    </>
  );
}
