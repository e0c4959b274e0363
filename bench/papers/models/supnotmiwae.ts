/** supnotMIWAE: death in hospital on PhysioNet 2012, and the filling of its gaps. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { auditClasses, type ClassAudit } from "../../../src/audit/classes.ts";
import { DEFAULT_EXPERIMENT } from "../../../src/engine/defaults.ts";
import { type Outcome, runExperiment } from "../../../src/engine/run/perform.ts";
import { HELD_LABELS, holdOutLabels } from "../../../src/engine/run/trial.ts";
import { resultOf } from "../../../src/models/apply.ts";
import type { Settings } from "../../../src/models/settings.ts";
import { createRandom } from "../../../src/numeric/random.ts";
import { mean } from "../../../src/numeric/summary.ts";
import { gapsOf } from "../../../src/table/dataset.ts";
import { labelsOf } from "../../../src/table/labels.ts";
import { readTable } from "../../../src/table/read.ts";
import { toDataset } from "../../../src/table/to-dataset.ts";
import type { PaperRow } from "../row.ts";
import { errorsByColumn, hideIndependently } from "../tables.ts";

const FILE = "physionet2012_hourly.csv";
const DIFFERENCES =
  "1,000 stays in hourly means, not 11,971 at their own times; a tenth of the values hidden throughout; the quick preset; one run, not five.";

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const bytes = readFileSync(join(folder, "labelled", FILE));
  const truth = toDataset(await readTable(bytes, FILE, { labelColumn: "in_hospital_death" }));
  const data = hideIndependently(holdOutLabels(truth, HELD_LABELS, 1), 0.1);
  const cells = gapsOf(data).filter((cell) => !Number.isNaN(truth.values[cell]));
  const run = (model: string, settings: Settings = {}): Promise<Outcome> => {
    const experiment = { ...DEFAULT_EXPERIMENT, task: "impute" as const, model, settings };
    return resultOf(
      runExperiment({ training: data, main: { data, cells }, backtest: null }, experiment, { backend: "wasm" }),
    );
  };
  const outcomes = [await run("supnotmiwae"), await run("supnotmiwae", { obsDropout: 0 })];
  const [ours, ablated] = outcomes.map(
    ({ classification }) =>
      (classification && auditClasses(data, classification, labelsOf(truth), "", createRandom(1))) as ClassAudit,
  );
  for (const [measure, key, paper] of [
    ["AUROC", "auroc", 0.874],
    ["calibration error", "calibrationError", 0.154],
  ] as const) {
    yield {
      setting: "PhysioNet 2012, 200 held-out labels",
      measure,
      ours: ours.model[key],
      baseline: { label: "logistic regression", value: ours.baseline[key] },
      ablation: { label: "no ObsDropout", value: ablated.model[key] },
      paper,
      differences:
        key === "auroc"
          ? `${DIFFERENCES} Held-out stays are trained on without their labels.`
          : "As above, in five bins. Our probabilities are corrected for the balanced batches.",
    };
  }
  const errorOf = ({ main }: Outcome): number =>
    mean(errorsByColumn(truth, main.draws, { unit: "deviation", point: mean }).flat().map(Math.abs));
  yield {
    setting: "PhysioNet 2012, a tenth hidden",
    measure: "MAE",
    ours: errorOf(outcomes[0]),
    baseline: { label: "linear interpolation", value: errorOf(await run("linear")) },
    ablation: { label: "no ObsDropout", value: errorOf(outcomes[1]) },
    paper: 0.367,
    differences: `${DIFFERENCES} The mean of 19 draws, on all stays.`,
  };
}
