/** Charts that set versions of one column side by side: their distributions and their rhythms. */
import type { Bins, Histogram } from "../audit/densities.ts";
import type { ColumnDynamics } from "../audit/dynamics.ts";
import type { Ink, Mark, TitledChart } from "../chart/spec.ts";
import { range } from "../numeric/summary.ts";

export interface Layer<Content> {
  label: string;
  ink: Ink;
  content: Content | null | undefined;
}

export function histogramChart(
  title: string,
  hint: string,
  { name, edges, categories }: Bins,
  layers: Layer<Histogram>[],
): TitledChart {
  const centres = edges.slice(1).map((edge, bin) => (edge + edges[bin]) / 2);
  const shown = layers.flatMap(({ content, ...style }) => (content?.count ? [{ y: content.shares, ...style }] : []));
  const marks = shown.map((layer, index): Mark => {
    if (categories) {
      const width = 0.8 / shown.length;
      return {
        type: "bars",
        x: centres.map((centre) => centre - 0.4 + (index + 0.5) * width),
        width: 0.9 * width,
        ...layer,
      };
    }
    return index === 0
      ? { type: "bars", x: centres, width: 0.92 * (edges[1] - edges[0]), opacity: 0.25, ...layer }
      : { type: "line", x: centres, width: 2, ...layer };
  });
  return {
    title,
    hint,
    marks,
    x: { label: name, names: categories ?? undefined },
    y: { label: "Share of values", percent: true },
  };
}

export function rhythmCharts<Version extends string>(
  { name, frequencies, rhythms }: ColumnDynamics<Version>,
  versions: Layer<Version>[],
): TitledChart[] {
  const shown = versions.flatMap(({ content, ...style }) => {
    const rhythm = content && rhythms[content];
    return rhythm ? [{ rhythm, style }] : [];
  });
  return [
    {
      title: `Spectrum of ${name}`,
      hint: "A fill that is too smooth lacks power on the right; one that is too rough has too much.",
      x: { label: "Cycles per row" },
      y: { label: "Power", scale: "log" },
      marks: shown.map(({ rhythm, style }) => ({
        type: "line",
        x: frequencies,
        y: rhythm.power,
        width: 1.3,
        ...style,
      })),
    },
    {
      title: `Autocorrelation of ${name}`,
      hint: "How like itself the column is some rows later. The lines should agree.",
      x: { label: "Rows later", whole: true },
      y: { label: "Correlation" },
      marks: shown.map(({ rhythm, style }) => ({
        type: "line",
        x: range(rhythm.autocorrelation.length),
        y: rhythm.autocorrelation,
        ...style,
      })),
    },
  ];
}
