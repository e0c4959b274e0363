/** FADTI on gaps in blocks, where its paper finds the projection's largest gain. */
import { compareImputers, etth1 } from "../imputation.ts";
import type { Benchmark } from "../row.ts";

export const benchmark: Benchmark = (folder) =>
  compareImputers({
    ...etth1(folder, 40),
    setting: "ETTh1, 10% hidden in blocks of 6 rows",
    mask: { kind: "block", share: 0.1, length: 6 },
    draws: 9,
    ours: { id: "fadti", preset: "quick", changes: { trainSteps: 1000 } },
    ablation: { label: "no projection", changes: { basis: "none" } },
    paper: { MAE: null, CRPS: null },
    differences:
      "The paper uses ETTm1, which we lack (MAE 0.332, and 1.165 without the projection). The quick preset cut to 1,000 steps; windows of 24 rows, not 96; 9 draws; 40 test days; one run, not five.",
  });
