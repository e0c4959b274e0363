export type NoSettings = Record<string, never>;

export type SeasonalSettings = { period: number };

export interface RepeatState {
  period: number;
  typical: number[];
  /** [rows, features]: the end of the longest series, without gaps. Errors are read from it. */
  past: Float32Array;
}
