import { type ReactElement, useEffect, useRef, useState } from "react";
import { messageOf } from "../../errors.ts";
import { ModelPanel } from "../panels/ModelPanel.tsx";
import { QuestionPanel } from "../panels/QuestionPanel.tsx";
import { RunBar } from "../panels/RunBar.tsx";
import { choosePlane } from "../playground/choices.ts";
import { leaveGuide } from "../state/guide.ts";
import { goingRun } from "../state/selectors.ts";
import { setState, useStore } from "../state/store.ts";
import { IconButton } from "../ui/Icon.tsx";
import { LESSONS } from "./course/index.ts";
import { Equation } from "./Equation.tsx";
import type { Finding, Page, PlaneScene, Question } from "./lesson.ts";
import { stage, useOnStage } from "./staging.ts";

interface Progress {
  busy: boolean;
  finding?: Finding;
  error?: string;
}

/** Stages the page's scene and, once there is a prediction, what reveals the answer. */
function useStaging({ scene, question }: Page, predicted: boolean): Progress {
  const [progress, setProgress] = useState<Progress>({ busy: true });
  useEffect(() => {
    const moving = new AbortController();
    const asked = predicted ? question : undefined;
    const report = (next: Progress): unknown => moving.signal.aborted || setProgress(next);
    setProgress({ busy: true });
    stage({ ...scene, ...asked?.reveal }, moving.signal)
      .then((staged) => report({ busy: false, finding: asked?.measure(staged) }))
      .catch((error) => report({ busy: false, error: messageOf(error) }));
    return () => moving.abort();
  }, [scene, question, predicted]);
  return progress;
}

function Verdict({
  question,
  finding,
  chosen,
}: {
  question: Question;
  finding: Finding;
  chosen: number;
}): ReactElement {
  const borneOut = finding.answer === question.expected;
  return (
    <div className="callout stack" data-borne-out={borneOut}>
      <p>
        <strong>{chosen === finding.answer ? "Yes." : "Not so."}</strong> {finding.text}
      </p>
      <p>{borneOut ? question.why : `That is unusual. Most runs show “${question.options[question.expected]}”.`}</p>
    </div>
  );
}

function playWith({ drops: _drops, training: _training, ...choices }: PlaneScene): void {
  choosePlane(choices);
  setState({ guide: "playground" });
}

function PageText({ page }: { page: Page }): ReactElement {
  const { question } = page;
  const [chosen, setChosen] = useState<number | null>(null);
  const { busy, finding, error } = useStaging(page, chosen !== null);
  const plane = { ...page.scene, ...question?.reveal }.planes?.at(-1);
  const heading = useRef<HTMLHeadingElement>(null);
  const result = useRef<HTMLDivElement>(null);
  useEffect(() => heading.current?.focus(), []);
  useEffect(() => void (finding && result.current?.scrollIntoView({ block: "nearest" })), [finding]);
  return (
    <>
      <h2 ref={heading} tabIndex={-1}>
        {page.title}
      </h2>
      <p>{page.text}</p>
      {page.equation && <Equation parts={page.equation} />}
      {question && (
        <fieldset className="stack">
          <legend>Predict: {question.prompt}</legend>
          {question.options.map((option, index) => (
            <button
              key={option}
              type="button"
              className="button"
              aria-pressed={index === chosen}
              onClick={() => setChosen(chosen ?? index)}
            >
              {option}
              {finding?.answer === index && <span className="shown">The run shows this</span>}
            </button>
          ))}
        </fieldset>
      )}
      <div ref={result} className="stack" role="status" aria-label="Result" aria-busy={busy}>
        {busy && <p className="muted small">Running the model…</p>}
        {error && <p className="callout warning">{error}</p>}
        {question && finding && chosen !== null && <Verdict question={question} finding={finding} chosen={chosen} />}
        {finding && question?.equation && <Equation parts={question.equation} />}
      </div>
      {plane && (finding || !question) && (
        <button type="button" className="link start" onClick={() => playWith(plane)}>
          Try this in the playground
        </button>
      )}
    </>
  );
}

export default function LessonPanel({ lesson: id, step }: { lesson: string; step: number }): ReactElement | null {
  const number = LESSONS.findIndex((lesson) => lesson.id === id);
  const pages = LESSONS[number]?.pages ?? [];
  const page = pages[step];
  const running = useStore((state) => goingRun(state) !== undefined);
  useEffect(() => {
    if (page) return;
    leaveGuide();
    setState({ notice: "This link could not be followed: there is no such page of a lesson." });
  }, [page]);
  useEffect(() => () => useOnStage.setState(null, true), []);
  if (!page) return null;
  const goTo = (lesson: string, to: number): void => setState({ guide: { lesson, step: to } });
  const following = LESSONS[number + 1];
  const [label, onward] =
    step + 1 < pages.length
      ? ["Next", (): void => goTo(id, step + 1)]
      : following
        ? ["Next lesson", (): void => goTo(following.id, 0)]
        : ["Finish", leaveGuide];
  return (
    <>
      <div className="steps">
        <section className="step stack lesson" aria-label="Lesson">
          <div className="row muted small">
            <span className="grow">
              Lesson {number + 1}: {LESSONS[number].title}
            </span>
            <IconButton name="close" label="Leave the lesson" onClick={leaveGuide} />
          </div>
          <PageText key={`${id} ${step}`} page={page} />
        </section>
        {page.controls === "hide" && <QuestionPanel />}
        {page.controls === "model" && <ModelPanel />}
        {(page.controls === "model" || running) && <RunBar />}
      </div>
      <nav className="run-bar lesson-bar" aria-label="Pages">
        <div className="row">
          <button type="button" className="button" disabled={step === 0} onClick={() => goTo(id, step - 1)}>
            Back
          </button>
          <span className="muted grow centred">
            {step + 1} of {pages.length}
          </span>
          <button type="button" className="button primary" onClick={onward}>
            {label}
          </button>
        </div>
      </nav>
    </>
  );
}
