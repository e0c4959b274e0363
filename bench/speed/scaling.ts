import { UNTRAINED_CSDI, withFitted } from "./command.ts";
import { type Measurement, type Row, rounded } from "./row.ts";

const ROWS = 17_400;
const CASES = {
  gaussian: { fit: ["--model", "gaussian"], draw: [] },
  // Every window is drawn, but in a fiftieth of the usual work.
  csdi: { fit: UNTRAINED_CSDI, draw: ["--draws", "2", "--set", "sampleSteps=2"] },
};

export const row: Row = {
  title: "sampling ten times the rows (174,000 x 7)",
  target: "at most 12 times the time; under 1 GB",
  async measure(): Promise<Measurement> {
    const results = Object.entries(CASES).map(([id, { fit, draw }]) => {
      const [small, large] = withFitted(fit, (fill) =>
        [ROWS, 10 * ROWS].map((rows) => fill(rows, ...draw, "--workers", "2")),
      );
      const [times, seconds] = [large.seconds / small.seconds, large.seconds].map(rounded);
      return { id, times, seconds, megabytes: Math.round(large.megabytes) };
    });
    return {
      met: results.every(({ times, megabytes }) => times <= 12 && megabytes < 1000),
      summary: results
        .map(({ id, times, seconds, megabytes }) => `${id} ${seconds} s, ${times} times, ${megabytes} MB`)
        .join("; "),
      figures: Object.fromEntries(results.map(({ id, ...figures }) => [id, figures])),
    };
  },
};
