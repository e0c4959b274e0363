/** A chart as SVG text. Its colours are the CSS variables of the page around it. */
import { layOut } from "./layout.ts";
import { shapeOf } from "./shapes.ts";
import type { TitledChart } from "./spec.ts";

export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function chartSvg(chart: TitledChart, width: number, height: number): string {
  const layout = layOut(chart, width, height);
  const { left, right, top, bottom } = layout;
  const text = (x: number, y: number, anchor: string, words: string): string =>
    `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}">${escapeMarkup(words)}</text>`;
  const rule = (y: number): string => `<path d="M${left},${y.toFixed(1)}H${right}" stroke="var(--border)"/>`;
  const paths = chart.marks.map((mark) => {
    const { path, ink, opacity, stroke, dashed } = shapeOf(mark, layout);
    const paint = stroke > 0 ? `fill="none" stroke="var(--${ink})" stroke-width="${stroke}"` : `fill="var(--${ink})"`;
    return `<path d="${path}" ${paint} opacity="${opacity}"${dashed ? ' stroke-dasharray="4 3"' : ""}/>`;
  });
  const plot = [left - 3, top - 3, right - left + 6, bottom - top + 6];
  return [
    `<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${escapeMarkup(chart.title)}" font-size="11" fill="var(--muted)">`,
    rule(bottom),
    ...layout.y.ticks.map((tick) => rule(tick.at) + text(left - 6, tick.at + 3.5, "end", tick.text)),
    ...layout.x.ticks.map((tick) => text(tick.at, bottom + 16, "middle", tick.text)),
    text(0, 11, "start", chart.y.label ?? ""),
    text((left + right) / 2, height - 4, "middle", chart.x.label ?? ""),
    // A nested picture clips the marks without needing an id.
    `<svg x="${plot[0]}" y="${plot[1]}" width="${plot[2]}" height="${plot[3]}" viewBox="${plot.join(" ")}">${paths.join("")}</svg>`,
    "</svg>",
  ].join("");
}
