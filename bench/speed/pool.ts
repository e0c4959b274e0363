import { UNTRAINED_CSDI, withFitted } from "./command.ts";
import { type Measurement, type Row, rounded } from "./row.ts";

export const row: Row = {
  title: "sampling a whole file (csdi, 3,000 x 7), two workers against one",
  target: "1.6 times",
  async measure(): Promise<Measurement> {
    const [one, two] = withFitted(UNTRAINED_CSDI, (fill) => ["1", "2"].map((count) => fill(3000, "--workers", count)));
    if (one.output !== two.output) throw new Error("Two workers gave another result than one.");
    const [speedup, seconds, rivalSeconds] = [one.seconds / two.seconds, two.seconds, one.seconds].map(rounded);
    const summary = `${seconds} s against ${rivalSeconds} s, ${speedup} times faster`;
    return { met: speedup >= 1.6, summary, figures: { speedup, seconds, rivalSeconds } };
  },
};
