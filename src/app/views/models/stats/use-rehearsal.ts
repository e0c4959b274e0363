import { useEffect, useState } from "react";
import { type ScheduleUpdate, scheduleBatch, updateSchedule } from "../../../../diffusion/learned-schedule.ts";
import type { Picture } from "../../../../engine/lab/picture.ts";
import { rulesOf, startingBetas } from "../../../../models/forecasters/stats/schedule-rules.ts";
import type { StatsSettings } from "../../../../models/forecasters/stats/types.ts";
import { createRandom } from "../../../../numeric/random.ts";

const UPDATES = 120;
const FRAME_MILLISECONDS = 30;
const UPDATES_PER_FRAME = 2;
const MOST_CELLS = 2000;

/** Learns a schedule on the window shown, a little in each frame, from the five terms that need no denoiser. */
export function useRehearsal({ trace, width }: Picture, settings: StatsSettings | null): ScheduleUpdate[] {
  const [updates, setUpdates] = useState<ScheduleUpdate[]>([]);
  const key = JSON.stringify(settings);
  useEffect(() => {
    const wanted: StatsSettings | null = JSON.parse(key);
    if (!wanted || !trace) return;
    const start = (trace.firstNoisedRow ?? 0) * width;
    const window = trace.forward[0].subarray(start, start + Math.max(Math.floor(MOST_CELLS / width), 24) * width);
    const batch = scheduleBatch([window, window], width, createRandom(1));
    const taken: ScheduleUpdate[] = [];
    const timer = setInterval(async () => {
      for (let count = 0; count < UPDATES_PER_FRAME; count++) {
        taken.push(await updateSchedule(taken.at(-1)?.betas ?? startingBetas(wanted), batch, rulesOf(wanted)));
      }
      setUpdates([...taken]);
      if (taken.length >= UPDATES) clearInterval(timer);
    }, FRAME_MILLISECONDS);
    return () => clearInterval(timer);
  }, [key, trace, width]);
  return updates;
}
