import type { Row } from "./row.ts";
import { trainingRow } from "./training-row.ts";

export const row: Row = trainingRow("csdi", "quick", 5);
