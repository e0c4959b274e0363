/** Several families fitted and drawn as one list of candidates. */

import type { Random } from "../../../numeric/random.ts";
import type { Draws } from "../../../table/draws.ts";
import { within } from "../../common/progress.ts";
import type { FillRequest } from "../../contract.ts";
import { plainGaussian, seriesAnchors, tableAnchors, warpedGaussian } from "./anchored-forests.ts";
import { chainedForests } from "./chained-forests.ts";
import { classical } from "./classical.ts";
import { blankDraws, type Family, type Lesson } from "./family.ts";
import { canForecast, forecasters } from "./forecasters.ts";
import { sequentialForests } from "./sequential-forests.ts";
import type { Member } from "./types.ts";

const FAMILIES: Family[] = [
  plainGaussian,
  warpedGaussian,
  ...tableAnchors,
  ...seriesAnchors,
  ...chainedForests,
  ...forecasters,
  classical,
  sequentialForests,
];

/** The first is always a plain Gaussian, or anchored on one. */
export function familiesFor({ data, task, horizon }: Lesson): Family[] {
  if (task === "generate") return [plainGaussian, warpedGaussian, sequentialForests];
  if (task === "forecast") return [plainGaussian, classical, ...(canForecast(data, horizon) ? forecasters : [])];
  return data.kind === "series" ? seriesAnchors : [...tableAnchors, ...chainedForests];
}

/** `weights` is [columns][candidates]. The result says, for one family's own candidates, which have weight. */
function wantedBy(
  families: Family[],
  index: number,
  weights: number[][] | null,
): (candidate: number, feature: number) => boolean {
  const offset = families.slice(0, index).reduce((sum, family) => sum + family.candidates.length, 0);
  return (candidate, feature) => !weights || weights[feature][offset + candidate] > 0;
}

/** With `weights`, families that have none are skipped. Yields the share done. */
export async function* fitMembers(
  families: Family[],
  lesson: Lesson,
  weights: number[][] | null,
  random: Random,
  ready: Member[] = [],
): AsyncGenerator<number, Member[]> {
  const members = [...ready];
  for (let index = ready.length; index < families.length; index++) {
    const [family, wanted] = [families[index], wantedBy(families, index, weights)];
    const used = lesson.data.features.some((_, feature) =>
      family.candidates.some((_, candidate) => wanted(candidate, feature)),
    );
    const state = used
      ? yield* within(
          index / families.length,
          (index + 1) / families.length,
          family.fit(lesson, random.fork(family.id)),
        )
      : null;
    members.push({ family: family.id, state });
  }
  return members;
}

/** One set of draws per candidate. With `weights`, only those that have some are meaningful. */
export async function* drawMembers(
  members: Member[],
  request: FillRequest,
  weights: number[][] | null,
  random: Random,
): AsyncGenerator<number, Draws[]> {
  const families = members.flatMap((member) => FAMILIES.filter(({ id }) => id === member.family));
  const asked = [...new Set(request.cells.map((cell) => cell % request.data.features.length))];
  const draws: Draws[] = [];
  for (const [index, family] of families.entries()) {
    const wanted = wantedBy(families, index, weights);
    if (asked.some((feature) => family.candidates.some((_, candidate) => wanted(candidate, feature)))) {
      const drawing = family.draw(members[index].state, { ...request, wanted }, random.fork(family.id));
      draws.push(...(yield* within(index / families.length, (index + 1) / families.length, drawing)));
    } else {
      const blank = blankDraws(request);
      draws.push(...family.candidates.map(() => blank));
    }
  }
  return draws;
}
