import type { DenoiserState, TrunkSettings, WindowSettings } from "../../common/conditional/settings.ts";
import type { DiffusionSettings } from "../../common/settings/diffusion.ts";
import type { EncoderSettings } from "../../common/settings/network.ts";

export type ProcessSettings = WindowSettings &
  Omit<DiffusionSettings, "schedule"> &
  TrunkSettings &
  EncoderSettings &
  Kernel & {
    form: Form;
    generateSteps: number;
    imputer: "csdi" | "neural-process";
    hidden: number;
    forecastBlocks: number;
    forecastWidth: number;
  };

/** Which of the paper's four networks was trained. That also says which noise it predicts. */
export type Role = ProcessSettings["imputer"] | "generator" | "forecaster";

export interface ProcessState extends DenoiserState {
  role: Role;
  /** The unit of time for the kernel: what a window's noised rows usually cover, in the file's steps. */
  span: number;
}

/** `noiseLength` is the Gaussian process's sigma, or 1 / gamma for Ornstein-Uhlenbeck, with a window as the unit of time. */
export type Kernel = { noise: NoiseKind; noiseLength: number };

export type Form = "discrete" | "continuous";

export type NoiseKind = "gp" | "ou" | "white";
