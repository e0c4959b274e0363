/** Keeps what the lab computes in step with what the user has chosen. */
import { DEFAULT_EXPERIMENT } from "../../engine/defaults.ts";
import { drawAgain, waitingFits } from "./fits.ts";
import { keepGapInView } from "./gap-window.ts";
import { lab } from "./lab.ts";
import { latestOnly } from "./latest.ts";
import { currentSetup, forgetRuns, startRun } from "./runs.ts";
import { isGoing, questionOf, shownRun } from "./selectors.ts";
import { getState, type State, setState, showProblem, useStore } from "./store.ts";

/** The share of its time that the lab may spend on pictures of a model that is still training. */
const PICTURE_SHARE = 0.3;

/** Shows the latest run that answers the question, or draws from its kept fits, or else starts the Gaussian, which needs no training. */
const followQuestion = latestOnly(async () => {
  const { file } = getState();
  if (!file) return;
  const setup = currentSetup();
  const question = questionOf(setup);
  const [hidden, catalogue] = await Promise.all([lab.hide(setup), lab.catalogue(setup.experiment)]);
  if (getState().file !== file || questionOf(getState()) !== question) return;
  setState({ hidden, catalogue });
  forgetRuns((run) => run.preview && run.question !== question);
  const earlier = getState().runs.findLast((run) => run.question === question && run.status !== "failed");
  const { preset, settings, calibrate, draws } = DEFAULT_EXPERIMENT;
  const experiment = { ...setup.experiment, model: "gaussian", preset, settings, calibrate, draws };
  const waiting = waitingFits(question);
  if (earlier) setState({ shownRun: shownRun(getState())?.question === question ? getState().shownRun : earlier.id });
  else if (waiting.length > 0) void drawAgain(waiting);
  else void startRun({ ...setup, experiment }, { preview: true });
}, showProblem);

const followCatalogue = latestOnly(async () => {
  if (getState().file) setState({ catalogue: await lab.catalogue(getState().experiment) });
}, showProblem);

const followPicture = latestOnly(async () => {
  const { row, schedule, view } = getState();
  const run = shownRun(getState());
  // The Result view needs no picture, and would only wait for the lab to trace one.
  if (!run || run.version === 0 || view === "result") return;
  const began = performance.now();
  const picture = await lab.picture(run.id, { row, schedule });
  if (picture && getState().shownRun === run.id) setState({ picture: { ...picture, run: run.id } });
  if (!isGoing(run) || run.answered || run.preview) return;
  await new Promise((resolve) =>
    setTimeout(resolve, Math.min((performance.now() - began) * (1 / PICTURE_SHARE - 1), 3000)),
  );
}, showProblem);

function onChange(inputs: (state: State) => unknown[], react: () => void): void {
  useStore.subscribe((state, previous) => {
    const before = inputs(previous);
    if (inputs(state).some((input, index) => input !== before[index])) react();
  });
}

export function followChoices(): void {
  keepGapInView();
  onChange(
    ({ file, mask, strokes, shownRun, experiment: { task, seed, horizon, rows, known } }) => [
      file,
      mask,
      strokes,
      task,
      seed,
      horizon,
      known,
      rows,
      shownRun === null,
    ],
    followQuestion,
  );
  onChange(({ file, experiment }) => [file, experiment], followCatalogue);
  onChange(
    (state) => [state.shownRun, shownRun(state)?.version, state.row, state.schedule, state.view === "result"],
    followPicture,
  );
}
