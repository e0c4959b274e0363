/** CTD-MTSI on ETTh1, trained at 30% of points hidden and tested at 50%, as in its paper's Table 1. */
import { compareImputers, etth1 } from "../imputation.ts";
import type { Benchmark } from "../row.ts";

export const benchmark: Benchmark = (folder) =>
  compareImputers({
    ...etth1(folder, 30),
    setting: "ETTh1, 50% hidden",
    mask: { kind: "point", share: 0.5 },
    draws: 9,
    ours: {
      id: "ctd-mtsi",
      preset: "quick",
      changes: { masking: "random", targetShare: 0.3, trainSteps: 1000, learningRate: 5e-3 },
    },
    ablation: { label: "CSDI's backbone", changes: { backbone: "csdi" } },
    paper: { MAE: 0.4292, RMSE: 0.9079, CRPS: 0.0665 },
    differences:
      "The quick preset cut to 1,000 steps at a rate of 0.005; windows of 24 rows, not 96; 9 draws; 30 of the 120 test days; one run, not three. We take the paper's figures to be in the data's units, and its CRPS to be the normalised one.",
  });
