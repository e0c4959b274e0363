import { range } from "../numeric/summary.ts";
import type { Dataset } from "../table/dataset.ts";
import { seriesSet } from "./series-set.ts";

const HOURS = 24;

/**
 * Made-up patients, of whom every third worsens. The pulse is nearly always taken, and says little. A test is ordered
 * more often the worse a patient is, so its gaps tell of the label, and of the values that are missing.
 */
export function wardRounds(patients = 300, seed = 1): Dataset {
  const worsens = (patient: number): boolean => patient % 3 === 2;
  let next = 0;
  const data = seriesSet(["pulse", "temperature", "lactate"], patients, seed, (random) => {
    const slope = (worsens(next++) ? 1.3 : 0) + 0.45 * random.normal();
    const [pulse, temperature] = [80 + 9 * random.normal(), 37 + 0.4 * random.normal()];
    const taken = (chance: number, value: number): number => (random.uniform() < chance ? value : Number.NaN);
    let drift = 0;
    const rows = range(HOURS).map((hour) => {
      drift = 0.85 * drift + 0.15 * random.normal();
      const illness = (slope * hour) / HOURS + drift;
      const worry = 1 / (1 + Math.exp(2 - 2.5 * illness));
      return [
        taken(0.9, pulse + 5 * illness + 2 * random.normal()),
        taken(0.3 + 0.5 * worry, temperature + 0.5 * illness + 0.15 * random.normal()),
        taken(worry, 1.5 * Math.exp(0.4 * illness + 0.15 * random.normal())),
      ];
    });
    return { times: range(HOURS), rows };
  });
  return { ...data, groups: data.groups.map((group, at) => ({ ...group, label: worsens(at) ? "worsens" : "stable" })) };
}
