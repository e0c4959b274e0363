export interface Rival {
  label: string;
  value: number;
}

export interface PaperRow {
  /** The data and the task. */
  setting: string;
  measure: string;
  ours: number;
  baseline?: Rival;
  /** The model with its own idea switched off. */
  ablation?: Rival;
  paper: number | null;
  /** How our protocol differs from the paper's. */
  differences?: string;
}

export type Benchmark = (dataFolder: string) => AsyncGenerator<PaperRow>;
