/** The standard normal distribution function (Abramowitz and Stegun 26.2.17, to 1e-7). */
export function normalLevel(z: number): number {
  const t = 1 / (1 + 0.2316419 * Math.abs(z));
  const series = t * (0.31938153 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
  const tail = (series * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
  return z > 0 ? 1 - tail : tail;
}

/** Its inverse (Abramowitz and Stegun 26.2.23, to 5e-4). */
export function normalScore(level: number): number {
  const t = Math.sqrt(-2 * Math.log(Math.max(Math.min(level, 1 - level), 1e-12)));
  const size = t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
  return level < 0.5 ? -size : size;
}
