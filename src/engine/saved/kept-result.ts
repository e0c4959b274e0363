/** A run's draws and audit, kept beside its fit so that reopening it draws nothing. */
import { withKnownCategories } from "../../prepare/coding.ts";
import type { Assessment } from "../../report/record.ts";
import { VERSION } from "../../version.ts";
import type { Answer } from "../run/draw.ts";
import type { Fit } from "../run/fit.ts";
import type { Outcome } from "../run/perform.ts";
import type { Trial } from "../run/trial.ts";
import type { KeptResult } from "./project.ts";

const ANSWERS = ["main", "restored", "backtest"] as const;
/** Larger results are drawn again, since the browser's store would soon be full of them. */
const MOST_VALUES = 4_000_000;
/** This script's name holds a hash of the code, so that no other build trusts what this one worked out. */
const BUILD = `${VERSION} ${import.meta.url.split("/").pop()}`;

interface Contents {
  /** Without its fit, its answers' data and the user's rulings, which the project has already. */
  outcome: Outcome;
  assessment: Assessment;
}

export function keptResultOf(outcome: Outcome, assessment: Assessment): KeptResult | undefined {
  const answers = ANSWERS.flatMap((name): [string, Answer][] => (outcome[name] ? [[name, outcome[name]]] : []));
  if (answers.reduce((sum, [, { draws }]) => sum + draws.values.length, 0) > MOST_VALUES) return undefined;
  const bare = Object.fromEntries(answers.map(([name, answer]) => [name, { ...answer, data: undefined }]));
  const { fit: _, rulings: __, refills: ___, ...rest } = outcome;
  return { build: BUILD, contents: { outcome: { ...rest, ...bare }, assessment } };
}

/** Null unless this build made it. */
export function restoredResult({ build, contents }: KeptResult, fit: Fit, trial: Trial): Contents | null {
  if (build !== BUILD) return null;
  const { outcome, assessment } = contents as Contents;
  const whole = ANSWERS.flatMap((name) => {
    const [answer, question] = [outcome[name], trial[name]];
    return answer && question
      ? [[name, { ...answer, data: withKnownCategories(question.data, fit.trained.coding) }]]
      : [];
  });
  return { outcome: { ...outcome, ...Object.fromEntries(whole), fit }, assessment };
}
