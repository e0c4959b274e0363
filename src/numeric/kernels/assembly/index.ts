export { factorBanded, inverseWithinBand } from "./banded.ts";
export { growTree, weighLeaves } from "./forest.ts";
export { compareRows, krige, leastOf } from "./neighbours.ts";
export { addRows, dotRows } from "./vectors.ts";
