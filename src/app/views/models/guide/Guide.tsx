import katex from "katex";
import "katex/dist/katex.min.css";
import type { ReactElement } from "react";
import { isInLesson } from "../../../state/selectors.ts";
import { useStore } from "../../../state/store.ts";
import { FORECASTER_GUIDES } from "./forecasters.ts";
import { OWN_GUIDES } from "./own.ts";
import { SERIES_GUIDES } from "./series.ts";
import { TABLE_GUIDES } from "./tables.ts";

const GUIDES = { ...OWN_GUIDES, ...SERIES_GUIDES, ...FORECASTER_GUIDES, ...TABLE_GUIDES };

/** What opens a model's own view: its parts, its key equation, and where to look first. */
export default function Guide({ id }: { id: string }): ReactElement | null {
  const inLesson = useStore(isInLesson);
  const guide = GUIDES[id];
  if (!guide || inLesson) return null;
  const { parts, own, tex, meaning, order } = guide;
  return (
    <details className="card model-guide" open>
      <summary>How it works</summary>
      <div className="guide-body">
        <div className="stack">
          <ol className="guide-parts" aria-label="Its parts, in the order that data passes them">
            {parts.map((part, at) => (
              <li key={part}>{at === own ? <mark title="The model's own idea">{part}</mark> : <span>{part}</span>}</li>
            ))}
          </ol>
          <p className="guide-equation">
            <span ref={(element) => void (element && katex.render(tex, element))} />{" "}
            <span className="muted small">{meaning}</span>
          </p>
        </div>
        <ol className="guide-order small" aria-label="Reading order">
          {Object.entries(order).map(([figure, what]) => (
            <li key={figure}>
              <b>{figure}</b> <span className="muted">{what}</span>
            </li>
          ))}
        </ol>
      </div>
    </details>
  );
}
