import type { ReactElement } from "react";
import type { Mark } from "../../chart/spec.ts";
import { Figure, type FigureProps } from "./Figure.tsx";
import { Plot, type PlotProps } from "./Plot.tsx";

function swatchOf(mark: Mark): string {
  if (mark.type === "dots") return mark.hollow ? "hollow" : "dots";
  if (mark.type === "band" || mark.type === "spans") return "wash";
  if (mark.type === "bars") return "bars";
  if (mark.type === "line" && mark.lifts) return "strands";
  return mark.dashed ? "dashed" : "line";
}

export function Legend({ marks }: { marks: Mark[] }): ReactElement {
  const labelled = new Map(marks.filter((mark) => mark.label).map((mark) => [mark.label, mark]));
  return (
    <ul className="legend">
      {[...labelled.values()].map((mark) => (
        <li key={mark.label}>
          <i className={`swatch ${swatchOf(mark)}`} style={{ color: `var(--${mark.ink})` }} />
          {mark.label}
        </li>
      ))}
    </ul>
  );
}

/** A titled plot with its legend, unless its marks are labelled in place. */
export function Chart({
  title,
  hint,
  actions,
  span,
  caption,
  ...plot
}: FigureProps & Omit<PlotProps, "name">): ReactElement {
  return (
    <Figure
      title={title}
      hint={hint}
      actions={actions}
      span={span}
      caption={caption}
      chart={plot.underlay ? undefined : { ...plot, title, hint: "" }}
    >
      {!plot.notes && <Legend marks={plot.marks} />}
      <Plot name={title} {...plot} />
    </Figure>
  );
}
