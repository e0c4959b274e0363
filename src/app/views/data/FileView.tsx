import type { ReactElement } from "react";
import { useLocked } from "../../state/selectors.ts";
import { useStore } from "../../state/store.ts";
import { GapFigures } from "./GapFigures.tsx";
import { Guesses } from "./Guesses.tsx";
import { Notes } from "./Notes.tsx";
import { Preview, RawLines } from "./Preview.tsx";
import { Questions, Refusal } from "./Questions.tsx";

/** How the file was read and where its gaps are; or, for a file that could not be read, the means to mend that. */
export default function FileView(): ReactElement | null {
  const file = useStore((state) => state.file);
  const unread = useStore((state) => state.unread);
  const source = useStore((state) => state.unread?.source ?? state.source);
  const locked = useLocked();
  const summary = unread ? unread.summary : file?.summary;
  const container = unread?.container ?? summary;
  if (!source || !container) return null;
  const { options } = source;
  return (
    <div className="figures data-view">
      {unread && <Refusal unread={unread} />}
      {summary && <Questions questions={summary.questions} disabled={locked} />}
      {summary ? (
        <Preview summary={summary} options={options} disabled={locked} />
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
      {file && !unread && <GapFigures file={file} />}
    </div>
  );
}
