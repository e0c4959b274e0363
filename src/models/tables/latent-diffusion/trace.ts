/** Noise is added to the codes, and every frame is what the decoder makes of them. */
import * as tf from "@tensorflow/tfjs";
import { forwardFrames } from "../../../diffusion/trace.ts";
import { principalPlane } from "../../../numeric/principal-plane.ts";
import type { Random } from "../../../numeric/random.ts";
import { mean } from "../../../numeric/summary.ts";
import { read, readAll } from "../../../tensor/index.ts";
import { type Rows, repeatRows } from "../../common/rows/batches.ts";
import { firstCompletion } from "../../common/rows/trace.ts";
import type { Frame, Trace } from "../../contract.ts";
import type { LatentMove, LatentProbe } from "./probe.ts";
import { type Diffusion, reverseSde, type Steering } from "./sampler.ts";
import { betasAt } from "./sde.ts";

export interface TracePlan {
  diffusion: Diffusion;
  rival: Diffusion | null;
  latent: boolean;
  times: number[];
  steering: Steering;
  draws: number;
}

type Recorded = Frame & Record<"position" | "score" | "guidance" | "cosine", Float32Array>;

async function record(diffusion: Diffusion, rows: Rows, plan: TracePlan, random: Random): Promise<Recorded[]> {
  const frames: Recorded[] = [];
  const norm = (x: tf.Tensor): tf.Tensor => x.square().sum(1).sqrt();
  const moves = reverseSde(diffusion, repeatRows(rows, plan.draws), plan.times, plan.steering, random);
  for (const { step, before, state, score, guidance, estimate } of moves) {
    const first = (x: tf.Tensor): tf.Tensor => x.slice(0, rows.shape[0]);
    const frameAt = (position: tf.Tensor, clean: tf.Tensor): Promise<Omit<Recorded, "step">> =>
      readAll(() => ({
        state: diffusion.decode(position),
        clean: diffusion.decode(clean),
        position: first(position),
        score: first(score),
        guidance: first(guidance),
        cosine: score
          .mul(guidance)
          .sum(1)
          .div(norm(score).mul(norm(guidance)).add(1e-12)),
      }));
    frames.push({ step: step + 1, ...(await frameAt(before, estimate)) });
    if (step === 0) frames.push({ step, ...(await frameAt(state, state)) });
  }
  return frames;
}

export async function traceRows(rows: Rows, plan: TracePlan, random: Random, given?: number[]): Promise<Trace> {
  const { diffusion, latent } = plan;
  const betas = given ?? betasAt(plan.times);
  const recorded = await record(diffusion, rows, plan, random.fork("reverse"));
  const reverse = recorded.map(({ step, state, clean }) => ({ step, state, clean }));
  const codes = await read(() => diffusion.encode(tf.tensor(firstCompletion(rows, reverse), rows.shape)));
  const noised = forwardFrames(codes, betas, random.fork("forward"));
  const forward: Float32Array[] = [];
  for (const frame of noised) {
    forward.push(await read(() => diffusion.decode(tf.tensor(frame, [rows.shape[0], diffusion.size]))));
  }
  const project = principalPlane(codes, diffusion.size);
  const moves = recorded.map(
    (frame): LatentMove => ({
      position: project(frame.position),
      score: project(frame.score),
      guidance: project(frame.guidance),
      cosine: mean(frame.cosine),
    }),
  );
  const rival = plan.rival && (await record(plan.rival, rows, { ...plan, draws: 1 }, random.fork("rival")));
  const probe: LatentProbe = {
    codes: project(codes),
    moves,
    reconstruction: latent ? await reconstruct(diffusion, rows) : null,
    rival: rival?.map(({ clean }) => clean) ?? null,
  };
  const frames = { size: diffusion.size, forward: noised.map(project), reverse: moves.map(({ position }) => position) };
  return { betas, forward, reverse, probe, latent: latent ? frames : undefined };
}

export function reconstruct({ encode, decode }: Diffusion, { values, shape }: Rows): Promise<Float32Array> {
  return read(() => decode(encode(tf.tensor(values, shape))));
}
