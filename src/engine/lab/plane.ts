/** Films of the plane, by its exact denoiser or by a network that is kept from one order to the next. */
import type { Cloud } from "../../plane/cloud.ts";
import { exactDenoiser } from "../../plane/exact.ts";
import { type Drop, type Film, filmOf, type Journey, journeysOf, type Sampling } from "../../plane/film.ts";
import type { Student } from "../../plane/student.ts";
import { startTensors } from "../backend/start.ts";

export interface PlaneOrder {
  cloud: Cloud;
  sampling: Sampling;
  particles: number;
  drops: readonly Drop[];
  /** Asks for the network, trained to step `until` of `course`. */
  training?: { course: number; until: number };
}

export interface PlaneAnswer {
  film: Film;
  /** One for each drop. */
  journeys: Journey[];
}

let student: Student | undefined;
let last: { key: string; film: Film } | undefined;
let queue: Promise<unknown> = Promise.resolve();

async function trained(cloud: Cloud, course: number, until: number): Promise<Student> {
  await startTensors("wasm");
  const alike = student?.course === course && JSON.stringify(student.cloud) === JSON.stringify(cloud);
  if (!student || !alike || student.steps > until) {
    student?.dispose();
    student = new (await import("../../plane/student.ts")).Student(cloud, course);
  }
  student.train(until);
  return student;
}

async function answer({ drops, ...order }: PlaneOrder): Promise<PlaneAnswer> {
  const { cloud, sampling, particles, training } = order;
  const network = training && (await trained(cloud, training.course, training.until));
  const denoise = network?.denoise ?? exactDenoiser(cloud);
  const key = JSON.stringify(order);
  if (last?.key !== key) last = { key, film: await filmOf(denoise, sampling, particles) };
  return { film: last.film, journeys: await journeysOf(denoise, sampling, drops) };
}

/** One order at a time, since the next may replace the network. */
export function answerOnPlane(order: PlaneOrder): Promise<PlaneAnswer> {
  const answered = queue.then(() => answer(order));
  queue = answered.catch(() => undefined);
  return answered;
}
