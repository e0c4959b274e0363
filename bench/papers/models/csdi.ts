/** CSDI on PhysioNet 2012, with a tenth of the test stays' values hidden. */
import { normalisedCrps } from "../../../src/audit/quantile-crps.ts";
import type { FillRequest } from "../../../src/models/contract.ts";
import { createRandom } from "../../../src/numeric/random.ts";
import { mean, median, range } from "../../../src/numeric/summary.ts";
import { gapsOf, withoutCells } from "../../../src/table/dataset.ts";
import { drawsAt } from "../../../src/table/draws.ts";
import { takeRows } from "../../../src/table/windows.ts";
import { fitAndFill, type Run, readSeries, standardised } from "../common.ts";
import type { PaperRow } from "../row.ts";

const [HOURS, TRAINING_STAYS, TEST_STAYS] = [48, 800, 40];

export async function* benchmark(folder: string): AsyncGenerator<PaperRow> {
  const file = readSeries(folder, "labelled/physionet2012_hourly.csv", ["record_id", "hour", "in_hospital_death"]);
  const stays = range(file.rows / HOURS).map((stay) => ({
    name: `${stay}`,
    start: stay * HOURS,
    end: (stay + 1) * HOURS,
  }));
  const data = standardised(file, takeRows(file, stays.slice(0, TRAINING_STAYS)));
  const [training, truth] = [stays.slice(0, TRAINING_STAYS), stays.slice(-TEST_STAYS)].map((part) =>
    takeRows(data, part),
  );
  const random = createRandom(1);
  const asked = withoutCells(
    truth,
    Uint8Array.from(truth.values, () => +(random.uniform() < 0.1)),
  );
  const cells = gapsOf(asked).filter((cell) => !Number.isNaN(truth.values[cell]));
  const request: FillRequest = { task: "impute", horizon: 0, data: asked, cells, draws: 19 };
  const score = async (run: Run): Promise<Record<"MAE" | "CRPS", number>> => {
    const { draws } = await fitAndFill(run, training, request);
    const errors = Array.from(cells, (cell, at) => Math.abs(median(drawsAt(draws, at)) - truth.values[cell]));
    return { MAE: mean(errors), CRPS: normalisedCrps(truth, draws) ?? Number.NaN };
  };
  const ours = await score({ id: "csdi", preset: "quick", changes: { masking: "random" } });
  const unconditional = await score({
    id: "csdi",
    preset: "quick",
    changes: { masking: "random", conditional: false },
  });
  const linear = await score({ id: "linear", preset: "quick" });
  const differences = `The quick preset and 19 draws; ${TRAINING_STAYS} stays to train and ${TEST_STAYS} to test, not five folds of 4,000; 37 variables, not 35.`;
  for (const [measure, paper] of [
    ["MAE", 0.217],
    ["CRPS", 0.238],
  ] as const) {
    yield {
      setting: "PhysioNet, 10% hidden",
      measure,
      ours: ours[measure],
      baseline: { label: "linear", value: linear[measure] },
      ablation: { label: "unconditional", value: unconditional[measure] },
      paper,
      differences: measure === "CRPS" ? differences : undefined,
    };
  }
}
