import { madd, put, times, total, within } from "./lanes.ts";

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
  const scale = clip / max<f32>(sqrt<f32>(f32x4.extract_lane(total(squares), 0)), clip);
  for (let at: usize = 0; at < bytes; at += 16) {
    const slope = times(v128.load(gradient + at), scale);
    // The tiny terms stop the moments of an unused weight from decaying into slow denormal numbers.
    const mean = madd(
      v128.load(first + at),
      f32x4.splat(beta1),
      madd(slope, f32x4.splat(f32(1) - beta1), f32x4.splat(1e-30)),
    );
    const square = madd(times(slope, f32(1) - beta2), slope, f32x4.splat(1e-30));
    const power = madd(v128.load(second + at), f32x4.splat(beta2), square);
    const step = f32x4.div(times(mean, rate), f32x4.add(f32x4.sqrt(power), f32x4.splat(epsilon)));
    const weight = f32x4.sub(times(v128.load(weights + at), shrink), step);
    put(first + at, mean, bytes - at);
    put(second + at, power, bytes - at);
    put(weights + at, weight, bytes - at);
    if (average) {
      const held = v128.load(average + at);
      put(average + at, madd(f32x4.sub(weight, held), f32x4.splat(blend), held), bytes - at);
    }
  }
}
