import { LacunaError } from "../errors.ts";
import { suggestion } from "../suggest.ts";
import { withAnchor } from "./anchor/index.ts";
import { ets, theta } from "./baselines/classical/index.ts";
import { inverseDistance } from "./baselines/inverse-distance/index.ts";
import { ridge } from "./baselines/ridge/index.ts";
import { lastValue, linear, mean, seasonalNaive } from "./baselines/simple/index.ts";
import type { Model } from "./contract.ts";
import { crib } from "./forecasters/crib/index.ts";
import { d3vae } from "./forecasters/d3vae/index.ts";
import { decomposedForward } from "./forecasters/decomposed-forward/index.ts";
import { falda } from "./forecasters/falda/index.ts";
import { middir } from "./forecasters/middir/index.ts";
import { sfdiff } from "./forecasters/sfdiff/index.ts";
import { star } from "./forecasters/star/index.ts";
import { stats } from "./forecasters/stats/index.ts";
import { anchored } from "./lacuna/anchored/index.ts";
import { auto } from "./lacuna/auto/index.ts";
import { copula } from "./lacuna/copula/index.ts";
import { gaussian } from "./lacuna/gaussian/index.ts";
import { csdi } from "./series/csdi/index.ts";
import { ctdMtsi } from "./series/ctd-mtsi/index.ts";
import { d3m } from "./series/d3m/index.ts";
import { diffusionTs } from "./series/diffusion-ts/index.ts";
import { dynasti } from "./series/dynasti/index.ts";
import { fadti } from "./series/fadti/index.ts";
import { ls4 } from "./series/ls4/index.ts";
import { processDiffusion } from "./series/process-diffusion/index.ts";
import { supnotMiwae } from "./series/supnotmiwae/index.ts";
import { diffJoint } from "./tables/diff-joint/index.ts";
import { imIwae } from "./tables/im-iwae/index.ts";
import { latentDiffusion } from "./tables/latent-diffusion/index.ts";
import { mcFlow } from "./tables/mcflow/index.ts";
import { miceCart, miceDrf, micePmm, missForest } from "./tables/mice/index.ts";
import { missDiff } from "./tables/missdiff/index.ts";
import { tdm } from "./tables/tdm/index.ts";
import { weightedImputation } from "./tables/weighted-imputation/index.ts";

/** Every model, in the order in which they are offered. */
export const models: readonly Model[] = [
  // Lacuna's own
  auto,
  copula,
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
  ets,
  theta,
  inverseDistance,
  linear,
  mean,
  lastValue,
  seasonalNaive,
].map((model) => withAnchor(model as Model));

export function findModel(id: string): Model {
  const model = models.find((candidate) => candidate.id === id);
  if (model) return model;
  const ids = models.map((candidate) => candidate.id);
  throw new LacunaError(`There is no model "${id}"; ${suggestion(id, ids)}`);
}
