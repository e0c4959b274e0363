/** CSDI on PhysioNet 2012, with a tenth of the test stays' values hidden. */
import { compareImputers, physionet } from "../imputation.ts";
import type { Benchmark } from "../row.ts";

export const benchmark: Benchmark = (folder) =>
  compareImputers({
    ...physionet(folder, 12),
    setting: "PhysioNet, 10% hidden",
    mask: { kind: "point", share: 0.1 },
    draws: 9,
    ours: { id: "csdi", preset: "quick", changes: { masking: "random", trainSteps: 700, sampleSteps: 6 } },
    ablation: { label: "unconditional", changes: { conditional: false } },
    paper: { MAE: 0.217, CRPS: 0.238 },
    differences:
      "The quick preset cut to 700 training and 6 sampling steps; 9 draws, not 100; 800 stays to train and 12 to test, not five folds of 4,000; 37 variables, not 35.",
  });
