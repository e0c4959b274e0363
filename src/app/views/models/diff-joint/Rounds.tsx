import { type ReactElement, useState } from "react";
import { type Ink, type Mark, seriesInk } from "../../../../chart/spec.ts";
import { reasonsOf } from "../../../../models/tables/diff-joint/flags.ts";
import type { DiffJointProbe, RoundProbe } from "../../../../models/tables/diff-joint/probe.ts";
import { range } from "../../../../numeric/summary.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { SelectField, SliderField } from "../../../ui/fields.tsx";

const BINS = 16;
const MOST_LINES = 6;
/** By whether a gap is scattered (1) and whether it is voted for (2). */
const REASONS: { label: string; ink: Ink }[] = [
  { label: "Neither", ink: "guide" },
  { label: "Scatter", ink: "series2" },
  { label: "Vote", ink: "series3" },
  { label: "Both", ink: "series4" },
];

/** How each round of the fit relabelled the gaps. */
export function Rounds({
  rounds,
  columns,
}: {
  rounds: RoundProbe[];
  columns: DiffJointProbe["columns"];
}): ReactElement | null {
  const [chosen, setChosen] = useState<{ column?: number; round?: number }>({});
  const gappy = range(columns.length).filter((at) => columns[at].candidate && rounds[0].gaps[at].length > 0);
  if (gappy.length === 0) return null;
  const column = gappy.find((at) => at === chosen.column) ?? gappy[0];
  const round = Math.min(chosen.round ?? rounds.length, rounds.length);
  const [gaps, threshold] = [rounds[round - 1].gaps[column], rounds[round - 1].thresholds[column]];
  const width = (Math.max(...rounds.flatMap((each) => each.gaps[column].map(({ scatter }) => scatter))) || 1) / BINS;
  const placed = gaps.map((gap) => {
    const { scattered, voted } = reasonsOf(gap, threshold);
    return { bin: Math.min(Math.floor(gap.scatter / width), BINS - 1), reason: Number(scattered) + 2 * Number(voted) };
  });
  const below = (bin: number, reason: number): number =>
    placed.filter((gap) => gap.bin === bin && gap.reason < reason).length;
  const bars = REASONS.flatMap((style, reason) =>
    range(BINS).map(
      (bin): Mark => ({
        type: "bars",
        x: [(bin + 0.5) * width],
        y: [below(bin, reason + 1)],
        base: below(bin, reason),
        width: 0.9 * width,
        silent: true,
        ...style,
      }),
    ),
  );
  return (
    <>
      <Chart
        title="Scatter splits the gaps"
        hint="Gaps whose samples disagree most are flagged. There is always a split, even where no gap is meaningful."
        span={8}
        actions={
          <>
            <SelectField
              label="Gaps of"
              value={column}
              options={gappy.map((value) => ({ value, label: columns[value].name }))}
              onChange={(column) => setChosen({ ...chosen, column })}
            />
            <SliderField
              label="Round"
              min={1}
              max={rounds.length}
              step={1}
              value={round}
              text={String(round)}
              onChange={(round) => setChosen({ ...chosen, round })}
            />
          </>
        }
        x={{ label: "Scatter: deviation, or entropy if discrete", domain: [0, BINS * width] }}
        y={{ label: "Gaps", whole: true }}
        marks={
          threshold === null
            ? bars
            : [...bars, { type: "rule", x: threshold, ink: "observed", dashed: true, label: "2-means threshold" }]
        }
      />
      <Chart
        title="Flags, round by round"
        hint="Each round's flags are training data for the next."
        span={4}
        x={{ label: "Round", whole: true }}
        y={{ label: "Gaps flagged", percent: true, domain: [0, 1] }}
        marks={[column, ...gappy.filter((at) => at !== column)].slice(0, MOST_LINES).map((at, index) => ({
          type: "line",
          x: range(rounds.length + 1),
          y: [0, ...rounds.map(({ flaggedShares }) => flaggedShares[at])],
          ink: seriesInk(index),
          label: columns[at].name,
        }))}
      />
    </>
  );
}
