import type { ReactElement, ReactNode } from "react";
import type { TitledChart } from "../../chart/spec.ts";
import { SaveButtons } from "./saving/SaveButtons.tsx";

export interface FigureProps {
  title: string;
  /** One line on how to read it. */
  hint: ReactNode;
  /** Controls beside the title. */
  actions?: ReactNode;
  /** Columns of twelve that it takes in a `.figures` grid on a wide screen. */
  span?: 3 | 4 | 6 | 8 | 12;
}

/** The card around every picture. */
export function Figure({
  title,
  hint,
  actions,
  span = 6,
  chart,
  children,
}: FigureProps & { chart?: TitledChart; children: ReactNode }): ReactElement {
  return (
    <figure className={`figure span-${span}`} aria-label={title}>
      <div className="figure-head">
        <h3>{title}</h3>
        {actions && <div className="figure-actions">{actions}</div>}
      </div>
      {children}
      <figcaption>
        <span className="grow">{hint}</span>
        <SaveButtons title={title} chart={chart} />
      </figcaption>
    </figure>
  );
}
