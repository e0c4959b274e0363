export type InverseDistanceSettings = { power: number };
