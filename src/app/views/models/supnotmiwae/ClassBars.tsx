import type { ReactElement } from "react";
import { type Mark, seriesInk } from "../../../../chart/spec.ts";
import { weightedMean } from "../../../../models/common/importance/weights.ts";
import type { SupnotMiwaeProbe } from "../../../../models/series/supnotmiwae/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";

export function votesOf({ votes, classes }: SupnotMiwaeProbe, candidate: number): number[] {
  return classes.map((_, own) => votes[candidate * classes.length + own]);
}

export function ClassBars({
  probe,
  before,
}: {
  probe: SupnotMiwaeProbe;
  before: SupnotMiwaeProbe | null;
}): ReactElement {
  const { classes, weights } = probe;
  const answerOf = (from: SupnotMiwaeProbe): number[] =>
    classes.map((_, own) => weightedMean(from.weights, (candidate) => votesOf(from, candidate)[own]));
  const places = range(classes.length);
  const marks = answerOf(probe).map(
    (chance, own): Mark => ({ type: "bars", x: [own], y: [chance], ink: seriesInk(own), opacity: 0.7 }),
  );
  marks.push({
    type: "dots",
    x: range(weights.length).flatMap((candidate) =>
      places.map((own) => own + 0.6 * ((candidate + 0.5) / weights.length - 0.5)),
    ),
    y: Array.from(probe.votes),
    ink: "observed",
    hollow: true,
    label: "One completion",
  });
  if (before) {
    const [x, toX] = [-0.45, 0.45].map((side) => places.map((own) => own + side));
    marks.push({
      type: "segments",
      x,
      toX,
      y: answerOf(before),
      toY: answerOf(before),
      ink: "baseline",
      dashed: true,
      label: "Before hiding",
    });
  }
  return (
    <Chart
      title="The class of this series"
      hint="The bars are the completions' answers, averaged by weight."
      span={4}
      x={{ names: classes, domain: [-0.5, classes.length - 0.5] }}
      y={{ label: "Probability", domain: [0, 1], percent: true }}
      marks={marks}
    />
  );
}
