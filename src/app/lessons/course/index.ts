import type { Lesson } from "../lesson.ts";
import { bands } from "./bands.ts";
import { denoising } from "./denoising.ts";
import { flow } from "./flow.ts";
import { guidance } from "./guidance.ts";
import { mechanisms } from "./mechanisms.ts";
import { memorising } from "./memorising.ts";
import { noise } from "./noise.ts";
import { ode } from "./ode.ts";
import { otherNoise } from "./other-noise.ts";
import { rmse } from "./rmse.ts";
import { schedules } from "./schedules.ts";
import { score } from "./score.ts";
import { spectra } from "./spectra.ts";
import { training } from "./training.ts";

export const PARTS: { title: string; lessons: Lesson[] }[] = [
  { title: "How it works", lessons: [noise, spectra, schedules, training, denoising] },
  { title: "On your data", lessons: [bands, mechanisms, rmse, otherNoise] },
  { title: "Today's view", lessons: [score, ode, flow, guidance, memorising] },
];

export const LESSONS: Lesson[] = PARTS.flatMap(({ lessons }) => lessons);
