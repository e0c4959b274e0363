import { type ReactElement, useState } from "react";
import { NO_CHOICES } from "../../../prepare/choices.ts";
import { lab } from "../../state/lab.ts";
import { useLocked } from "../../state/selectors.ts";
import { useStore } from "../../state/store.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { GapFigures } from "./GapFigures.tsx";
import { Guesses } from "./Guesses.tsx";
import { Notes } from "./Notes.tsx";
import { Preview, RawLines } from "./Preview.tsx";
import { Questions, Refusal } from "./Questions.tsx";
import { Rules } from "./Rules.tsx";
import { Suspects } from "./Suspects.tsx";
import { serialOf } from "./serial.ts";

/** How the file was read and where its gaps are; or, for a file that could not be read, the means to mend that. */
export default function FileView(): ReactElement | null {
  const file = useStore((state) => state.file);
  const unread = useStore((state) => state.unread);
  const source = useStore((state) => state.unread?.source ?? state.source);
  const locked = useLocked();
  const choices = useStore((state) => state.experiment.rules ?? NO_CHOICES);
  const [sought, setSought] = useState<{ row: number; column: number }>();
  const { value, error } = useAnswer(`${file && serialOf(file)} ${JSON.stringify(choices)}`, async () =>
    file ? { file, findings: await lab.findings(choices) } : null,
  );
  const findings = !unread && value && value.file === file ? value.findings : null;
  const summary = unread ? unread.summary : file?.summary;
  const container = unread?.container ?? summary;
  if (!source || !container) return null;
  const { options } = source;
  return (
    <div className="figures data-view">
      {unread && <Refusal unread={unread} />}
      {summary && <Questions questions={summary.questions} disabled={locked} />}
      {summary ? (
        <Preview summary={summary} options={options} disabled={locked} marked={findings?.marked} sought={sought} />
      ) : (
        <RawLines name={source.name} lines={unread?.lines ?? []} />
      )}
      <Guesses
        container={container}
        summary={summary ?? null}
        names={unread?.names ?? []}
        options={options}
        disabled={locked}
      />
      {summary && <Notes summary={summary} options={options} disabled={locked} />}
      {error && !unread && <p className="callout warning span-12">{error}</p>}
      {findings && <Rules findings={findings} choices={choices} disabled={locked} />}
      {findings && (
        <Suspects
          findings={findings}
          choices={choices}
          disabled={locked}
          options={options}
          onShow={(place) => setSought({ ...place })}
        />
      )}
      {file && !unread && <GapFigures file={file} />}
    </div>
  );
}
