import type { Picture } from "../../../engine/lab/picture.ts";
import type { Run } from "../../state/store.ts";

/** A model's view renders figures into the stage's grid, from the run's probes and the picture's trace. */
export interface ModelViewProps {
  run: Run;
  picture: Picture;
  /** Where the transport stands, and the column chosen. */
  step: number;
  feature: number;
}
