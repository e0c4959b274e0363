/** Keeps the exact denoiser's film, and a network's as it trains, in step with the playground's choices. */
import { useEffect, useMemo, useState } from "react";
import type { PlaneAnswer, PlaneOrder } from "../../engine/lab/plane.ts";
import { type Cloud, shareNear } from "../../plane/cloud.ts";
import { demonstrate } from "../state/demonstrations.ts";
import { type Answered, useAnswer } from "../state/use-answer.ts";
import { samplingFor } from "./choices.ts";

const PARTICLES = { exact: 1000, hurried: 300, network: 500 };
export const COURSE = 1200;

/** Early looks come often, as the field bends fastest then. */
const nextLook = (step: number): number => Math.min(step + Math.min(Math.max(step, 20), 200), COURSE);
const SETTLE_MILLISECONDS = 400;

type Question = Pick<PlaneOrder, "cloud" | "sampling" | "drops">;
/** `landed` is the share of its draws that end on the data, and `step` how long a network has trained. */
type Filmed = Answered<(PlaneAnswer & { cloud: Cloud; landed: number; step: number }) | null>;

function useFilm(worker: "demonstrations" | "student", order: PlaneOrder): Filmed {
  const { cloud, ...rest } = order;
  const points = useMemo(() => JSON.stringify(cloud), [cloud]);
  return useAnswer(points + JSON.stringify(rest), async () => {
    if (cloud.length === 0) return null;
    const answer = await demonstrate(worker).plane(order);
    return { ...answer, cloud, landed: shareNear(cloud, answer.film.places[0]), step: order.training?.until ?? 0 };
  });
}

/** `hurried` is for a hand that is drawing or dragging, and wants its answer at once. */
export function useExactFilm(question: Question, hurried: boolean): Filmed {
  return useFilm("demonstrations", { ...question, particles: hurried ? PARTICLES.hurried : PARTICLES.exact });
}

interface Plan {
  cloud: Cloud;
  until: number;
  /** The earlier looks at the network. */
  looks: { step: number; landed: number }[];
}

/** Starts again from new weights once the cloud has changed and the hand has rested, or when told to. */
export function useNetworkFilm(question: Question): Filmed & Pick<Plan, "looks"> & { restart(): void } {
  const [{ cloud, until, looks }, setPlan] = useState<Plan>({ cloud: question.cloud, until: 0, looks: [] });
  useEffect(() => {
    if (question.cloud === cloud) return;
    const timer = setTimeout(() => setPlan({ cloud: question.cloud, until: 0, looks: [] }), SETTLE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [question.cloud, cloud]);
  const training = { course: COURSE, until };
  const sampling = samplingFor(cloud, question.sampling);
  const filmed = useFilm("student", { ...question, sampling, cloud, training, particles: PARTICLES.network });
  const latest = filmed.value?.cloud === cloud && filmed.value.step === until ? filmed.value : null;
  const all = useMemo(
    () => (latest ? [...looks, { step: latest.step, landed: latest.landed }] : looks),
    [looks, latest],
  );
  useEffect(() => {
    if (latest && until < COURSE) setPlan({ cloud, until: nextLook(until), looks: all });
  }, [latest, until, cloud, all]);
  return { ...filmed, looks: all, restart: () => setPlan({ cloud, until: 0, looks: [] }) };
}
