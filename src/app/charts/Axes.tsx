import type { ReactElement } from "react";
import type { Layout } from "../../chart/layout.ts";
import type { Axis } from "../../chart/spec.ts";

export function Axes({ layout, x, y, grid }: { layout: Layout; x: Axis; y: Axis; grid: boolean }): ReactElement {
  const { left, right, bottom, width, height } = layout;
  return (
    <svg className="axes" width={width} height={height} aria-hidden="true">
      {layout.y.ticks.map(({ at, text }) => (
        <g key={at} transform={`translate(0,${at})`}>
          {grid && <line className="grid" x1={left} x2={right} />}
          <text x={left - 6} dy="0.32em" textAnchor="end">
            {text}
          </text>
        </g>
      ))}
      {!x.hidden && <line x1={left} x2={right} y1={bottom} y2={bottom} />}
      {layout.x.ticks.map(({ at, text }) => (
        <g key={at} transform={`translate(${at},${bottom})`}>
          <line y2={4} />
          <text y={16} textAnchor="middle">
            {text}
          </text>
        </g>
      ))}
      {y.label && (
        <text className="axis-label" y={11}>
          {y.label}
        </text>
      )}
      {x.label && (
        <text className="axis-label" x={(left + right) / 2} y={height - 4} textAnchor="middle">
          {x.label}
        </text>
      )}
    </svg>
  );
}
