/** What every model of one trial is measured by: the truth without its suspects, and each column's spread. */
import { NO_CHOICES } from "../../prepare/choices.ts";
import { type Suspect, suspectsIn, withoutSuspects } from "../../prepare/suspects/index.ts";
import { type Dataset, spreadsOf } from "../../table/dataset.ts";
import type { Experiment } from "../experiment.ts";
import type { Trial } from "./trial.ts";

export interface Yardstick {
  /** The whole file, hidden cells included, and the suspects in it. */
  file: Dataset;
  suspects: Suspect[];
  /** The scored question and its truth, in both of which suspects are gaps. */
  data: Dataset;
  truth: Dataset | null;
  spreads: number[];
}

function gapsLike(data: Dataset, truth: Dataset): Dataset {
  return { ...data, values: data.values.map((value, cell) => (Number.isNaN(truth.values[cell]) ? Number.NaN : value)) };
}

export function yardstickOf(trial: Trial, experiment: Experiment, truth: Dataset | null): Yardstick {
  const { backtest, main, training } = trial;
  const choices = experiment.rules ?? NO_CHOICES;
  const file = backtest ? main.data : (truth ?? training);
  const suspects = suspectsIn(file, choices);
  const sound = withoutSuspects(file, suspects);
  if (!backtest || !truth) {
    const data = truth ? gapsLike(training, sound) : sound;
    return { file, suspects, data, truth: truth && sound, spreads: spreadsOf(sound) };
  }
  const [{ horizon }, width] = [experiment, file.features.length];
  const values = truth.values.slice();
  truth.groups.forEach(({ start, end }, at) => {
    // The main question has a horizon of empty rows after each series.
    const origin = backtest.origins[at];
    const series = file.groups.findIndex((group, index) => origin < group.end - (index + 1) * horizon);
    const last = origin + (series + 1) * horizon;
    values.set(sound.values.subarray((last - (end - start)) * width, last * width), start * width);
  });
  const scored = { ...truth, values };
  const spreads = spreadsOf(withoutSuspects(training, suspectsIn(training, choices)));
  return { file, suspects, data: gapsLike(backtest.data, scored), truth: scored, spreads };
}
