export type ClassicalSettings = { period: number };

/** Nothing else is learned: each series is fitted when it is forecast. */
export interface ClassicalState {
  periods: number[];
}
