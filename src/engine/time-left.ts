/** Estimates the seconds left in a phase from its recent pace. */
export class TimeLeft {
  private phase = "";
  private marks: { done: number; at: number }[] = [];

  /** `at` is in milliseconds, on a clock that stands still during a pause. Null until there is a pace to go by. */
  update(phase: string, done: number, at: number): number | null {
    if (phase !== this.phase || done < (this.marks.at(-1)?.done ?? 0)) this.marks = [];
    this.phase = phase;
    this.marks.push({ done, at });
    while (this.marks.length > 2 && at - this.marks[1].at > 10_000) this.marks.shift();
    const [first] = this.marks;
    if (at - first.at < 500 || done <= first.done) return null;
    return ((1 - done) * (at - first.at)) / (done - first.done) / 1000;
  }
}

export function formatSeconds(seconds: number): string {
  const whole = Math.ceil(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

/** An estimate made before a run, no more exact than it deserves to look. */
export function describeEstimate(seconds: number | null): string {
  if (seconds === null || seconds < 5) return "A few seconds";
  if (seconds < 55) return `About ${10 * Math.round(seconds / 10)} s`;
  return seconds < 5400 ? `About ${Math.round(seconds / 60)} min` : `About ${Math.round(seconds / 3600)} h`;
}
