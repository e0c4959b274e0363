import { type ReactElement, type ReactNode, type RefObject, useLayoutEffect, useRef, useState } from "react";
import type { TitledChart } from "../../chart/spec.ts";
import { IconButton } from "../ui/Icon.tsx";
import { SaveButtons } from "./saving/SaveButtons.tsx";

export interface FigureProps {
  title: string;
  /** One line on how to read it. */
  hint: ReactNode;
  /** Controls beside the title. */
  actions?: ReactNode;
  /** Columns of twelve that it takes in a `.figures` grid on a wide screen. */
  span?: 3 | 4 | 6 | 8 | 12;
  /** Shown in place of the title, for words that change as the picture plays. */
  caption?: ReactNode;
}

/** The style sheet gives an enlarged figure the whole window, with its view's transport. */
function useEnlarging(figure: RefObject<HTMLElement | null>): [enlarged: boolean, toggle: () => void] {
  const [enlarged, setEnlarged] = useState(false);
  useLayoutEffect(() => {
    if (!enlarged) return;
    const onKey = ({ key }: KeyboardEvent): unknown => key === "Escape" && setEnlarged(false);
    addEventListener("keydown", onKey);
    // With `:has` in their place, every change to a chart would restyle the whole page.
    const holders: Element[] = [];
    for (let holder = figure.current?.parentElement; holder; holder = holder.parentElement) holders.push(holder);
    for (const holder of holders) holder.toggleAttribute("data-enlarging", true);
    return () => {
      removeEventListener("keydown", onKey);
      for (const holder of holders) holder.removeAttribute("data-enlarging");
    };
  }, [enlarged, figure]);
  return [enlarged, () => setEnlarged(!enlarged)];
}

/** The card around every picture. */
export function Figure({
  title,
  hint,
  actions,
  span = 6,
  caption,
  chart,
  children,
}: FigureProps & { chart?: TitledChart; children: ReactNode }): ReactElement {
  const element = useRef<HTMLElement>(null);
  const [enlarged, toggle] = useEnlarging(element);
  return (
    <figure ref={element} className={`figure span-${span}${enlarged ? " enlarged" : ""}`} aria-label={title}>
      <div className="figure-head">
        {caption ?? <h3>{title}</h3>}
        {actions && <div className="figure-actions">{actions}</div>}
      </div>
      <span className="enlarge">
        <IconButton name={enlarged ? "shrink" : "enlarge"} label={enlarged ? "Shrink" : "Enlarge"} onClick={toggle} />
      </span>
      {children}
      <figcaption>
        <span className="grow hint">{hint}</span>
        <SaveButtons title={title} chart={chart} />
      </figcaption>
    </figure>
  );
}
