/** Names that links use, so they stay as they are. */

export const VIEW_NAMES = ["data", "result", "diffusion", "training", "inside", "audit", "compare"] as const;
export type ViewName = (typeof VIEW_NAMES)[number];

/** The parts of the page that an embed can leave out. */
export const PARTS = ["header", "data", "hide", "model", "run", "tabs", "transport", "verdict"] as const;
export type Part = (typeof PARTS)[number];
