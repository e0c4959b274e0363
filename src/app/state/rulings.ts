/** The user's last word: making rulings, and having the lab lay them over the run on show. */
import { rulingsFor } from "../../engine/saved/project.ts";
import { type Ruling, withdrawn } from "../../table/rulings.ts";
import { lab } from "./lab.ts";
import { latestOnly } from "./latest.ts";
import { resultRun } from "./selectors.ts";
import { getState, type Run, setState, showProblem, useStore } from "./store.ts";

type Word = Pick<Ruling, "keepEmpty" | "value" | "draw" | "refill" | "fit">;

/** Takes the place of what was said of these rows, except that a mark to refill them stays. Null withdraws it all. */
export function ruleRows(column: string, start: number, end: number, word: Word | null): void {
  const { rulings } = getState();
  const rest = rulings.flatMap((own) =>
    own.refill && word && !word.refill ? [own] : withdrawn([own], column, start, end),
  );
  const place = { column, row: start, ...(end - start > 1 && { rows: end - start }) };
  setState({ rulings: word ? [...rest, { ...place, ...word }] : rest });
}

/** Takes the place of all that was said of keeping the column's gaps empty. Null leaves them to the model. */
export function ruleColumn(column: string, keepEmpty: boolean | null): void {
  const isEdit = ({ value, draw, refill }: Ruling): boolean => value !== undefined || draw !== undefined || !!refill;
  const rest = getState().rulings.filter((own) => own.column !== column || isEdit(own));
  setState({ rulings: keepEmpty === null ? rest : [...rest, { column, keepEmpty }] });
}

export function ruleMaxGap(rows: number | null): void {
  const rest = getState().rulings.filter(({ longerThan }) => longerThan === undefined);
  setState({ rulings: rows === null ? rest : [...rest, { longerThan: rows, keepEmpty: true }] });
}

/** Whether the run's answer follows the rulings as they are now. */
export function isRuled({ ruledBy }: Run, rulings: Ruling[]): boolean {
  return ruledBy ? ruledBy === rulings : rulings.length === 0;
}

async function layOver(id: number): Promise<void> {
  const { runs, rulings } = getState();
  const run = runs.find((each) => each.id === id);
  if (!run?.answered || isRuled(run, rulings)) return;
  const assessment = await lab.rule(id, rulingsFor(rulings, run.setup)).catch((error) => {
    // A run that was let go meanwhile needs no rulings.
    if (getState().runs.some((each) => each.id === id)) throw error;
  });
  const ruled = (each: Run): Run => ({ ...each, ruledBy: rulings, assessment: assessment ?? each.assessment });
  setState((state) => ({ runs: state.runs.map((each) => (each.id === id ? ruled(each) : each)) }));
}

let queue: Promise<unknown> = Promise.resolve();

/** Resolves once these runs follow the rulings made so far. An export waits for it. */
export function layRulings(ids: number[]): Promise<void> {
  const laid = queue.then(async () => {
    for (const id of ids) await layOver(id);
  });
  queue = laid.catch(() => undefined);
  return laid;
}

export function followRulings(): void {
  const follow = latestOnly(async () => {
    const run = resultRun(getState());
    if (run) await layRulings([run.id]);
  }, showProblem);
  useStore.subscribe((state, previous) => {
    if (state.rulings !== previous.rulings || resultRun(state)?.id !== resultRun(previous)?.id) follow();
  });
}
