import type { DataKind } from "../../../table/dataset.ts";
import type { Checkpoint } from "../../../tensor/index.ts";
import type { TrainingSettings } from "../../common/settings/training.ts";
import type { GaussianState } from "../gaussian/types.ts";

export type AnchoredSettings = TrainingSettings & {
  network: boolean;
  width: number;
  copies: number;
  drawSteps: number;
};

export interface AnchoredState {
  gaussian: GaussianState;
  shape: Shape;
  checkpoint: Checkpoint;
}

export interface Shape {
  kind: DataKind;
  features: number;
  width: number;
}
