import type { ReactElement } from "react";
import type { Reading } from "../../chart/hover.ts";
import type { Layout } from "../../chart/layout.ts";

export function TooltipRows({ rows }: Pick<Reading, "rows">): ReactElement[] {
  return rows.map(({ label, ink, text }) => (
    <div key={label}>
      <i className="swatch dots" style={{ color: `var(--${ink})` }} />
      <span>{label}</span>
      <b>{text}</b>
    </div>
  ));
}

export function Tooltip({ reading, layout }: { reading: Reading; layout: Layout }): ReactElement {
  const { x, y, heading, rows } = reading;
  const side = x < layout.width / 2 ? { left: x + 12 } : { right: layout.width - x + 12 };
  return (
    <>
      {y === undefined ? (
        <div className="crosshair" style={{ left: x, top: layout.top, height: layout.bottom - layout.top }} />
      ) : (
        <div className="hover-ring" style={{ left: x, top: y }} />
      )}
      <div className="tooltip" style={{ ...side, top: layout.top }}>
        <strong>{heading}</strong>
        <TooltipRows rows={rows} />
      </div>
    </>
  );
}
