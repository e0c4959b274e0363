import type { Model } from "./contract.ts";

/** Every model, in the order in which they are offered. */
export const models: readonly Model[] = [];
