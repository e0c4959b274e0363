import type { Lesson } from "../lesson.ts";
import { bands } from "./bands.ts";
import { denoising } from "./denoising.ts";
import { mechanisms } from "./mechanisms.ts";
import { noise } from "./noise.ts";
import { otherNoise } from "./other-noise.ts";
import { rmse } from "./rmse.ts";
import { schedules } from "./schedules.ts";
import { spectra } from "./spectra.ts";
import { training } from "./training.ts";

export const LESSONS: Lesson[] = [noise, spectra, schedules, training, denoising, bands, mechanisms, rmse, otherNoise];
