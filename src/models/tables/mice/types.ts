export type DrfSettings = {
  sweeps: number;
  trees: number;
  frequencies: number;
  nodeSize: number;
  block: number;
  split: string;
  output: string;
  bootstrap: boolean;
};

export type CartSettings = { sweeps: number; leaf: number; bootstrap: boolean };

export type PmmSettings = { sweeps: number; donors: number; output: string; bootstrap: boolean };

export type MissForestSettings = { sweeps: number; trees: number };

export interface MiceState {
  /** [rows, features]: the training table as one chain completed it. */
  completed: Float64Array;
  gaps: Int32Array;
}
