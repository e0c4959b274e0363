/** Tells a forecaster where the file's 0 lies through the scales that follow, so that it can let seasons multiply. */
import { type Passage, passage, type Stage } from "./stage.ts";

export const zerosStage: Stage<true> = {
  fit: (_data, { task, scale }) => (task === "forecast" && scale === "tested" ? true : null),
  forward(_state, outer): Passage {
    const zeros = outer.data.features.map(() => 0);
    const groups = outer.data.groups.map((group) => ({ ...group, zeros }));
    return passage(outer, { ...outer, data: { ...outer.data, groups } });
  },
};
