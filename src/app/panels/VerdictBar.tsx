import type { ReactElement } from "react";
import { useShallow } from "zustand/shallow";
import { formatPercent } from "../../chart/format.ts";
import type { Setup } from "../../engine/setup.ts";
import { roughly, unitOf } from "../../report/gap-words.ts";
import { type Assessment, judgementOf, sentenceOf } from "../../report/record.ts";
import { showFit } from "../state/fits.ts";
import { sameSetup } from "../state/runs.ts";
import { isInLesson, questionOf, shownRun, useLocked, useModel } from "../state/selectors.ts";
import { type Run, type State, useStore } from "../state/store.ts";
import { AnchorOffer } from "./AnchorOffer.tsx";

function statusOf(run: Run | undefined): string {
  if (run?.status === "failed") return "The run stopped. Your data and settings are as you left them.";
  if (!run?.assessment) return "The score, beside a simple baseline, appears here when the run ends.";
  return sentenceOf(run.assessment);
}

/** The shown column's error in its own units, beside that of the simple rule that does best in it. */
function TypicalError({ title, assessment }: { title: string; assessment: Assessment }): ReactElement | null {
  const feature = useStore((state) => state.file?.data.features[state.feature]);
  const column = judgementOf(assessment).columns.find(({ name }) => name === feature?.name);
  if (!feature || !column || column.error === null || column.baselineError === null) return null;
  const write = (error: number): string =>
    feature.categories ? formatPercent(error) : roughly(error) + unitOf(feature);
  const meaning = feature.categories
    ? "The share of tested values that were wrong."
    : "How far from the truth a tested value was, on average, in the column's units.";
  return (
    <table aria-label="Scores" title={meaning}>
      <caption className="clip">
        {feature.categories ? "Wrong" : "Typical error"} in {feature.name}
      </caption>
      <tbody>
        <tr>
          <th>{title}</th>
          <td>{write(column.error)}</td>
        </tr>
        <tr className="muted">
          <th>{column.baseline}</th>
          <td>{write(column.baselineError)}</td>
        </tr>
      </tbody>
    </table>
  );
}

function changeBetween(before: Setup, now: Setup): string {
  if (before.experiment.seed !== now.experiment.seed) return "seed";
  return { impute: "mask", forecast: "horizon", generate: "number of rows" }[now.experiment.task];
}

/** The latest of the user's own results, if a change of question has put a preview in its place. */
function setAside(state: State): State["fits"][number] | undefined {
  if (!shownRun(state)?.preview || state.fits.some(({ setup }) => questionOf(setup) === questionOf(state)))
    return undefined;
  return state.fits.findLast(({ setup }) => setup.experiment.task === state.experiment.task);
}

/** Says which run the verdict is of, and how that stands to what the sidebar is set to. */
function Whose(): ReactElement | null {
  const [title, preview, status, own] = useStore(
    useShallow((state) => {
      const run = shownRun(state);
      return [run?.title, run?.preview, run?.status, run && sameSetup(run.setup, state)] as const;
    }),
  );
  const chosen = useModel(useStore((state) => state.experiment.model));
  const sameModel = useStore((state) => shownRun(state)?.setup.experiment.model === state.experiment.model);
  const earlier = useStore(setAside);
  const change = useStore((state) => earlier && changeBetween(earlier.setup, state));
  const runnable = useStore((state) => !isInLesson(state) && !state.leftOut?.includes("run"));
  const locked = useLocked();
  const hasRun = useStore((state) => state.runs.some((run) => !run.preview && sameSetup(run.setup, state)));
  if (!title) return null;
  const instead = hasRun ? "is under Run, above" : sameModel ? "has not run with these settings" : "has not run yet";
  const other = runnable && !own && chosen && `${chosen.title}, chosen in the sidebar, ${instead}.`;
  return (
    <p className="whose">
      <span className={preview ? "tag preview-tag" : "tag"}>
        {preview ? "Preview" : status === "running" ? "Running" : "Shown"}
      </span>
      <span>
        <b>{title}</b>
        {preview ? ", a quick first look. " : other && ". "}
        {earlier && runnable ? (
          <>
            {earlier.title}'s result is for the earlier {change}, and is kept.{" "}
            <button type="button" className="link" disabled={locked} onClick={() => showFit(earlier)}>
              Go back to it
            </button>
          </>
        ) : (
          other
        )}
      </span>
    </p>
  );
}

export function VerdictBar(): ReactElement {
  const sentence = useStore((state) => statusOf(shownRun(state)));
  const assessment = useStore((state) => shownRun(state)?.assessment);
  const title = useStore((state) => shownRun(state)?.title ?? "");
  const judgement = assessment && judgementOf(assessment);
  return (
    <footer className="verdict">
      <div className="grow">
        <Whose />
        <p className={assessment ? "sentence" : "sentence muted"} role="status">
          {judgement && <strong className={`graded ${judgement.grade}`}>{judgement.headline}. </strong>}
          {sentence}
        </p>
      </div>
      {assessment && <TypicalError title={title} assessment={assessment} />}
      <AnchorOffer />
    </footer>
  );
}
