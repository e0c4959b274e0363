/** Undo and redo for what the user chose: the mask, the brush, the settings and the rulings. */
import { create } from "zustand";
import { goingRun, isInLesson, questionOf } from "./selectors.ts";
import { getState, type State, setState, useStore } from "./store.ts";

const NOUNS = { rulings: "ruling", strokes: "brush stroke", mask: "change of mask", experiment: "change of settings" };
type Part = keyof typeof NOUNS;
const PARTS = Object.keys(NOUNS) as Part[];

interface Step {
  choices: Pick<State, Part>;
  /** What the step from these choices to the present ones was. */
  noun: string;
}

export type Way = "undo" | "redo";

const MOST_STEPS = 200;
/** A slider reports many times on its way, which is one step. */
const DRAG_MILLISECONDS = 600;

export const useSteps = create<Record<Way, Step[]>>(() => ({ undo: [], redo: [] }));

let stepping = false;

function choicesIn({ rulings, strokes, mask, experiment }: State): Step["choices"] {
  return { rulings, strokes, mask, experiment };
}

/** What a run is asked must not change under it. */
export function canTake(step: Step | undefined, state: State): step is Step {
  return !!step && !isInLesson(state) && (!goingRun(state) || questionOf(step.choices) === questionOf(state));
}

export function take(way: Way): void {
  const [state, steps] = [getState(), useSteps.getState()];
  const step = steps[way].at(-1);
  if (!canTake(step, state)) return;
  const other = way === "undo" ? "redo" : "undo";
  useSteps.setState({
    [way]: steps[way].slice(0, -1),
    [other]: [...steps[other], { choices: choicesIn(state), noun: step.noun }],
  });
  stepping = true;
  setState(step.choices);
  stepping = false;
}

function onKey(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
  // A text field has an undo of its own.
  if ((event.target as Element).closest?.("textarea, input:not([type]), [type=text], [type=search], [role=dialog]"))
    return;
  event.preventDefault();
  take(key === "y" || event.shiftKey ? "redo" : "undo");
}

export function startUndo(): void {
  let settling = false;
  let last = { noun: "", at: 0 };
  useStore.subscribe((state, previous) => {
    if (state.source !== previous.source || state.project !== previous.project || state.guide !== previous.guide) {
      useSteps.setState({ undo: [], redo: [] });
      // What a link or a lesson sets up in the same breath is where the steps begin.
      settling = true;
      queueMicrotask(() => {
        settling = false;
      });
    }
    const part = PARTS.find((each) => state[each] !== previous[each]);
    if (!part || stepping || settling || JSON.stringify(choicesIn(state)) === JSON.stringify(choicesIn(previous)))
      return;
    const [noun, at] = [NOUNS[part], performance.now()];
    const sliding =
      document.activeElement?.matches("[type=range]") && last.noun === noun && at - last.at < DRAG_MILLISECONDS;
    last = { noun, at };
    useSteps.setState(({ undo }) => ({
      undo: sliding && undo.length > 0 ? undo : [...undo.slice(-MOST_STEPS), { choices: choicesIn(previous), noun }],
      redo: [],
    }));
  });
  addEventListener("keydown", onKey);
}
