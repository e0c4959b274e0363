/** Several families fitted and drawn as one list of candidates. */

import { createRandom, type Random } from "../../../numeric/random.ts";
import type { Draws } from "../../../table/draws.ts";
import type { Chore, Crew } from "../../chore.ts";
import { within } from "../../common/progress.ts";
import type { FillRequest } from "../../contract.ts";
import { piecesOf } from "../common/pieces.ts";
import { classical } from "./classical.ts";
import { copulaFamily, plainGaussian, warpedGaussian } from "./copula-family.ts";
import { blankDraws, type Company, type Drawer, type Family, type Lesson } from "./family.ts";
import { canForecast, forecasters } from "./forecasters.ts";
import { anchoredForests } from "./released/anchored-forests.ts";
import { chainedForests } from "./released/chained-forests.ts";
import { sequentialForests } from "./sequential-forests.ts";
import type { Member } from "./types.ts";

/** So many series teach a network, however short each is. */
const MANY_SERIES = 20;
const FAMILIES: Family[] = [plainGaussian, warpedGaussian, copulaFamily, classical, ...forecasters, sequentialForests];
const DRAWERS: Drawer[] = [...FAMILIES, ...anchoredForests, ...chainedForests];

/** The first is always the plain Gaussian. */
export function familiesFor({ data, task, horizon }: Lesson): Family[] {
  if (task === "generate") return [plainGaussian, warpedGaussian, copulaFamily, sequentialForests];
  return [
    plainGaussian,
    classical,
    ...(canForecast(data, horizon) || data.groups.length >= MANY_SERIES ? [copulaFamily] : []),
    ...(canForecast(data, horizon) ? forecasters : []),
  ];
}

/** `weights` is [columns][candidates]. The result says, for one family's own candidates, which have weight. */
function wantedBy(
  families: Drawer[],
  index: number,
  weights: number[][] | null,
): (candidate: number, feature: number) => boolean {
  const offset = families.slice(0, index).reduce((sum, family) => sum + family.candidates.length, 0);
  return (candidate, feature) => !weights || weights[feature][offset + candidate] > 0;
}

const fitting: Chore<{ id: string; lesson: Lesson; seed: number }, unknown> = {
  name: "fit a family",
  run: ({ id, lesson, seed }) =>
    (FAMILIES.find((family) => family.id === id) as Family).fit(lesson, createRandom(seed).fork(id)),
};

const trying: Chore<{ members: Member[]; request: FillRequest; seed: number }, Draws[]> = {
  name: "try the candidates",
  run: ({ members, request, seed }) => drawMembers(members, request, null, createRandom(seed)),
};

export const ENSEMBLE_CHORES = [fitting, trying] as Chore[];

/** With `weights`, families that have none are skipped. Those in `ready` are kept. Yields the share done. */
export async function* fitMembers(
  families: Family[],
  lesson: Lesson,
  weights: number[][] | null,
  company: Company,
  random: Random,
  ready: Member[] = [],
): AsyncGenerator<number, Member[]> {
  const used = families.filter(({ candidates }, index) => {
    const wanted = wantedBy(families, index, weights);
    return (
      index >= ready.length &&
      lesson.data.features.some((_, feature) => candidates.some((_, candidate) => wanted(candidate, feature)))
    );
  });
  const [sociable, others] = [true, false].map((flag) => used.filter((family) => (family.sociable ?? false) === flag));
  const seed = random.fork("members").integer(2 ** 32);
  const share = sociable.length > 0 ? 0.3 : 1;
  const states = yield* within(
    0,
    share,
    company.crew(
      fitting,
      others.map(({ id }) => ({ id, lesson, seed })),
    ),
  );
  for (const family of sociable)
    states.push(yield* within(share, 1, family.fit(lesson, random.fork(family.id), company)));
  return families.map(
    (family, index) =>
      ready[index] ?? { family: family.id, state: states[[...others, ...sociable].indexOf(family)] ?? null },
  );
}

/** Every candidate's draws, with the series shared among the crew. Yields the share done. */
export async function* tryMembers(
  members: Member[],
  request: FillRequest,
  crew: Crew,
  random: Random,
): AsyncGenerator<number, Draws[]> {
  const pieces = piecesOf(request).map((piece, at) => ({
    members,
    request: piece().request,
    seed: random.fork(at).integer(2 ** 32),
  }));
  const parts = yield* crew(trying, pieces);
  return parts[0].map((_, candidate) => {
    const whole = blankDraws(request);
    let position = 0;
    for (const { cells, values, point } of parts.map((part) => part[candidate])) {
      whole.values.set(values, position * whole.count);
      if (point) whole.point.set(point, position);
      position += cells.length;
    }
    return whole;
  });
}

/** One set of draws per candidate. With `weights`, only those that have some are meaningful. */
export async function* drawMembers(
  members: Member[],
  request: FillRequest,
  weights: number[][] | null,
  random: Random,
): AsyncGenerator<number, Draws[]> {
  const families = members.flatMap((member) => DRAWERS.filter(({ id }) => id === member.family));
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
