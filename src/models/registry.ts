import { LacunaError } from "../errors.ts";
import { suggestion } from "../suggest.ts";
import { anchored } from "./anchored/index.ts";
import { auto } from "./auto/index.ts";
import { lastValue, linear, mean, seasonalNaive } from "./baselines/index.ts";
import type { Model } from "./contract.ts";
import { crib } from "./crib/index.ts";
import { csdi } from "./csdi/index.ts";
import { ctdMtsi } from "./ctd-mtsi/index.ts";
import { d3m } from "./d3m/index.ts";
import { d3vae } from "./d3vae/index.ts";
import { decomposedForward } from "./decomposed-forward/index.ts";
import { diffJoint } from "./diff-joint/index.ts";
import { diffusionTs } from "./diffusion-ts/index.ts";
import { dynasti } from "./dynasti/index.ts";
import { fadti } from "./fadti/index.ts";
import { falda } from "./falda/index.ts";
import { gaussian } from "./gaussian/index.ts";
import { imIwae } from "./im-iwae/index.ts";
import { inverseDistance } from "./inverse-distance/index.ts";
import { latentDiffusion } from "./latent-diffusion/index.ts";
import { ls4 } from "./ls4/index.ts";
import { mcFlow } from "./mcflow/index.ts";
import { miceCart, miceDrf, micePmm, missForest } from "./mice/index.ts";
import { middir } from "./middir/index.ts";
import { missDiff } from "./missdiff/index.ts";
import { processDiffusion } from "./process-diffusion/index.ts";
import { ridge } from "./ridge/index.ts";
import { sfdiff } from "./sfdiff/index.ts";
import { star } from "./star/index.ts";
import { stats } from "./stats/index.ts";
import { supnotMiwae } from "./supnotmiwae/index.ts";
import { tdm } from "./tdm/index.ts";
import { weightedImputation } from "./weighted-imputation/index.ts";

/** Every model, in the order in which they are offered. */
export const models: readonly Model[] = [
  // Lacuna's own
  auto,
  anchored,
  gaussian,
  // From papers: filling series
  csdi,
  fadti,
  ctdMtsi,
  d3m,
  processDiffusion,
  diffusionTs,
  ls4,
  dynasti,
  supnotMiwae,
  // Forecasting
  stats,
  decomposedForward,
  falda,
  sfdiff,
  middir,
  d3vae,
  star,
  crib,
  // Tables
  miceDrf,
  missDiff,
  diffJoint,
  latentDiffusion,
  imIwae,
  tdm,
  mcFlow,
  weightedImputation,
  // Baselines
  miceCart,
  micePmm,
  missForest,
  ridge,
  inverseDistance,
  linear,
  mean,
  lastValue,
  seasonalNaive,
];

export function findModel(id: string): Model {
  const model = models.find((candidate) => candidate.id === id);
  if (model) return model;
  const ids = models.map((candidate) => candidate.id);
  throw new LacunaError(`There is no model "${id}"; ${suggestion(id, ids)}`);
}
