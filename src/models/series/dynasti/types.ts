import type { Place } from "../../../table/dataset.ts";
import type { Checkpoint } from "../../../tensor/weights.ts";
import type { DiffusionSettings } from "../../common/settings/diffusion.ts";
import type { TrainingSettings } from "../../common/settings/training.ts";
import type { SpatialState } from "../../common/spatial.ts";

export type DynastiSettings = TrainingSettings &
  Omit<DiffusionSettings, "schedule"> &
  FourierSettings & {
    window: number;
    lastBeta: number;
    fourier: boolean;
    spatial: boolean;
    neighbours: number;
    relative: boolean;
    spatialBlocks: number;
    blocks: number;
    width: number;
    heads: number;
  };

export interface DynastiState extends SpatialState {
  window: number;
  frame: MapFrame;
  /** Null unless the series are coded as Fourier coefficients. */
  scaling: CodeScaling | null;
  betas: number[];
  checkpoint: Checkpoint;
}

export type FourierSettings = { harmonics: number; fitSteps: number; fourierStart: "transform" | "random" };

/** The middle of the training sensors, and their typical distance from it in kilometres. */
export interface MapFrame extends Place {
  radius: number;
}

/** Both [tokens, channels]. */
export interface CodeScaling {
  centres: number[];
  scales: number[];
}
