import { madd, put, total, within } from "./lanes.ts";
import { pinned } from "./scratch.ts";

/** One AdamW step over all weights, with the gradient clipped to a norm of `clip` and an optional running average. */
export function adam(
  gradient: usize,
  weights: usize,
  first: usize,
  second: usize,
  average: usize,
  size: usize,
  rate: f32,
  beta1: f32,
  beta2: f32,
  epsilon: f32,
  shrink: f32,
  clip: f32,
  blend: f32,
): void {
  const bytes = size * 4;
  let squares = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const slope = within(v128.load(gradient + at), bytes - at);
    squares = madd(slope, slope, squares);
  }
  const scale = pinned(clip / max<f32>(sqrt<f32>(f32x4.extract_lane(total(squares), 0)), clip));
  const keepMean = pinned(beta1);
  const takeMean = pinned(f32(1) - beta1);
  const keepPower = pinned(beta2);
  const takePower = pinned(f32(1) - beta2);
  // It stops the moments of an unused weight from decaying into slow denormal numbers.
  const tiny = pinned(1e-30);
  const stride = pinned(rate);
  const guard = pinned(epsilon);
  const keepWeight = pinned(shrink);
  const takeWeight = pinned(blend);
  for (let at: usize = 0; at < bytes; at += 16) {
    const slope = f32x4.mul(v128.load(gradient + at), scale);
    const mean = madd(v128.load(first + at), keepMean, madd(slope, takeMean, tiny));
    const power = madd(v128.load(second + at), keepPower, madd(f32x4.mul(slope, takePower), slope, tiny));
    const step = f32x4.div(f32x4.mul(mean, stride), f32x4.add(f32x4.sqrt(power), guard));
    const weight = f32x4.sub(f32x4.mul(v128.load(weights + at), keepWeight), step);
    put(first + at, mean, bytes - at);
    put(second + at, power, bytes - at);
    put(weights + at, weight, bytes - at);
    if (average) {
      const held = v128.load(average + at);
      put(average + at, madd(f32x4.sub(weight, held), takeWeight, held), bytes - at);
    }
  }
}
