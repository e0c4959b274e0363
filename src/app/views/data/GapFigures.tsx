import type { ReactElement } from "react";
import { formatNumber } from "../../../chart/format.ts";
import type { Gaps, OpenedFile } from "../../../engine/lab/reading.ts";
import type { LengthBin } from "../../../mask/missingness.ts";
import { Chart } from "../../charts/Chart.tsx";
import { Figure } from "../../charts/Figure.tsx";
import { Heatmap } from "../../charts/Heatmap.tsx";
import { lab } from "../../state/lab.ts";
import { currentSetup } from "../../state/runs.ts";
import { questionOf } from "../../state/selectors.ts";
import { useStore } from "../../state/store.ts";
import { useAnswer } from "../../state/use-answer.ts";
import { GapMatrix } from "./GapMatrix.tsx";
import { serialOf } from "./serial.ts";

function GapLengths({ gaps: { lengths, hiddenLengths }, span }: { gaps: Gaps; span: 4 | 8 }): ReactElement {
  const bins = lengths.length > hiddenLengths.length ? lengths : hiddenLengths;
  const shares = (counted: LengthBin[]): number[] => {
    const total = counted.reduce((sum, { cells }) => sum + cells, 0);
    return bins.map((_, at) => (counted[at]?.cells ?? 0) / (total || 1));
  };
  const kinds = [
    { counted: lengths, label: "Missing", ink: "observed" as const },
    { counted: hiddenLengths, label: "Hidden", ink: "truth" as const },
  ].filter(({ counted }) => counted.length > 0);
  return (
    <Chart
      title="How long the gaps are"
      hint="A score says most about the real gaps when the hidden runs are as long as they are."
      span={span}
      height={220}
      x={{ label: "Rows in a run, up to", names: bins.map(({ to }) => formatNumber(to)) }}
      y={{ label: "Share of cells", percent: true }}
      marks={kinds.map(({ counted, label, ink }, side) => ({
        type: "bars",
        x: bins.map((_, at) => at + 0.38 * (side - (kinds.length - 1) / 2)),
        y: shares(counted),
        width: 0.36,
        label,
        ink,
      }))}
    />
  );
}

function Together({ file, gaps: { together } }: { file: OpenedFile; gaps: Gaps }): ReactElement {
  const nameOf = (feature: number): string => file.data.features[feature].name;
  const names = together.features.map(nameOf);
  const title = "Which go missing together";
  if (names.length < 2) {
    return (
      <Figure title={title} hint="It takes two columns with gaps to tell." span={4}>
        <p className="muted nothing">
          {names.length === 0 ? "The file has no gaps of its own." : `Only ${names[0]} has gaps.`}
        </p>
      </Figure>
    );
  }
  return (
    <>
      <Heatmap
        title={title}
        hint="Alike columns stand side by side, so a shared outage shows as a square."
        span={4}
        height={220}
        label="Correlation"
        values={together.correlation}
        columns={names.length}
        domain={[-1, 1]}
        inks={["series2", "observed"]}
        x={{ names, hidden: names.length > 4 }}
        y={{ names }}
      />
      <Figure title="The closest pairs" hint="The correlation of being missing, and the rows that lack both." span={4}>
        {together.pairs.length === 0 ? (
          <p className="muted nothing">No two columns tend to go missing together.</p>
        ) : (
          <table className="table pairs">
            <thead>
              <tr>
                <th>Columns</th>
                <th>Correlation</th>
                <th>Rows</th>
              </tr>
            </thead>
            <tbody>
              {together.pairs.slice(0, 7).map(({ a, b, correlation, rows }) => (
                <tr key={`${a} ${b}`}>
                  <td className="clip" title={`${nameOf(a)} and ${nameOf(b)}`}>
                    {nameOf(a)} <span className="muted">and</span> {nameOf(b)}
                  </td>
                  <td>{correlation.toFixed(2)}</td>
                  <td>{formatNumber(rows)}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Figure>
    </>
  );
}

export function GapFigures({ file }: { file: OpenedFile }): ReactElement | null {
  const question = useStore(questionOf);
  const { value, error } = useAnswer(`${serialOf(file)} ${question}`, async () => ({
    file,
    gaps: await lab.gaps(currentSetup()),
  }));
  if (error) return <p className="callout warning span-12">{error}</p>;
  if (value?.file !== file) return null;
  const { gaps } = value;
  return (
    <>
      <GapMatrix file={file} gaps={gaps} />
      {gaps.lengths.length + gaps.hiddenLengths.length > 0 && (
        <GapLengths gaps={gaps} span={gaps.together.features.length < 2 ? 8 : 4} />
      )}
      <Together file={file} gaps={gaps} />
    </>
  );
}
