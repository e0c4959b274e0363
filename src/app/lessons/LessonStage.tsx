import { type ReactElement, useMemo } from "react";
import type { Note } from "../../chart/spec.ts";
import { Pointing } from "../charts/Notes.tsx";
import { VerdictBar } from "../panels/VerdictBar.tsx";
import { stepsOf } from "../state/playback.ts";
import { useStore } from "../state/store.ts";
import { Empty } from "../ui/Empty.tsx";
import { Fallback } from "../ui/Fallback.tsx";
import { TransportControls } from "../views/Transport.tsx";
import { LESSONS } from "./course/index.ts";
import { LessonPicture } from "./LessonPicture.tsx";
import type { Scene, Shown, Staged } from "./lesson.ts";
import { momentOf, useOnStage } from "./staging.ts";

const STILL: Shown["kind"][] = ["chart", "training step"];

/** The learner may change the schedule, the mask or the model, and the last run's picture follows. */
function useLive(staged: Staged, leaving: boolean): Staged {
  const picture = useStore((state) => (leaving ? null : state.picture));
  return useMemo(() => {
    const runs = staged.runs.map((run, at) => (picture && at === staged.runs.length - 1 ? { ...run, picture } : run));
    return { ...staged, runs };
  }, [staged, picture]);
}

function Pointed({ shown, staged, marked }: { shown: Shown; staged: Staged; marked: boolean }): ReactElement {
  const notes = useMemo(
    (): Note[] => (shown.point && marked ? [{ ...shown.point(staged), ink: "observed", callout: true }] : []),
    [shown, staged, marked],
  );
  return (
    <Pointing value={notes}>
      <LessonPicture shown={shown} staged={staged} />
    </Pointing>
  );
}

function Pictures({ scene, staged: given, leaving }: { scene: Scene; staged: Staged; leaving: boolean }): ReactElement {
  const staged = useLive(given, leaving);
  const { level, direction } = momentOf(scene);
  // A point on a moving picture is true of one moment of one run.
  const atRest = useStore(
    (state) => Math.abs(state.level - level) < 0.02 && (state.direction === direction || level === 0),
  );
  const changed = useStore(
    (state) =>
      state.schedule !== (scene.schedule ?? null) ||
      (given.runs.length > 0 && state.shownRun !== given.runs.at(-1)?.id),
  );
  const moving = scene.pictures.some(({ kind }) => !STILL.includes(kind));
  const trace = staged.runs.at(-1)?.picture.trace;
  const steps = staged.planes.at(-1)?.film.sampling.steps ?? (trace?.betas ? stepsOf(trace) : 0);
  const stacked =
    scene.pictures.some(({ kind }) => kind === "stage") ||
    staged.trainingStep !== null ||
    scene.pictures[0].kind === "spectrum";
  return (
    <>
      <div className={`figures lesson-pictures${stacked ? " stacked" : ""}`} aria-busy={leaving}>
        {[...scene.pictures.entries()].map(([place, shown]) => (
          <Pointed
            key={place}
            shown={shown}
            staged={staged}
            marked={!changed && (atRest || STILL.includes(shown.kind))}
          />
        ))}
      </div>
      {moving && steps > 0 && (
        <div className="transport card">
          <TransportControls steps={steps} />
        </div>
      )}
    </>
  );
}

/** Just the pictures that a page talks about. The verdict would answer its question, so it comes only with the controls. */
export default function LessonStage({ lesson, step }: { lesson: string; step: number }): ReactElement {
  const shown = useOnStage();
  const page = LESSONS.find(({ id }) => id === lesson)?.pages[step];
  return (
    <>
      <main className="stage view">
        <Fallback retryOn={shown}>
          {shown ? <Pictures {...shown} /> : <Empty title="Running the model…">Its pictures follow in a moment.</Empty>}
        </Fallback>
      </main>
      {page?.controls && <VerdictBar />}
    </>
  );
}
