/** A chart as SVG text. Its colours are the CSS variables of the page around it. */
import { layOut } from "./layout.ts";
import { placeNotes } from "./notes.ts";
import { shapeOf } from "./shapes.ts";
import type { TitledChart } from "./spec.ts";

/** Control characters and lone surrogates, any of which makes a whole SVG file unreadable. */
const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export function escapeMarkup(text: string): string {
  return text.replace(NOT_IN_XML, "\ufffd").replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

const KEY_HEIGHT = 18;

/** A file of its own, with the title and legend above the chart and each variable replaced by its colour. */
export function standaloneSvg(
  chart: TitledChart,
  colourOf: (name: string) => string,
  width = 720,
  height = 360,
): string {
  const keys = [...new Map(chart.marks.flatMap(({ label, ink }) => (label && !chart.notes ? [[label, ink]] : [])))];
  let [x, y] = [16, 46];
  const legend = keys.map(([label, ink]) => {
    const length = 30 + 6.2 * label.length;
    if (x + length > width) [x, y] = [16, y + KEY_HEIGHT];
    x += length;
    return `<g transform="translate(${x - length},${y})"><rect y="-9" width="10" height="10" rx="2" fill="var(--${ink})"/><text x="15">${escapeMarkup(label)}</text></g>`;
  });
  const [outerWidth, outerHeight] = [width + 32, y + height + 24];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${outerWidth}" height="${outerHeight}" font-family="Inter, system-ui, sans-serif" font-size="11" fill="var(--muted)">`,
    `<rect width="100%" height="100%" fill="var(--surface)"/>`,
    `<text x="16" y="26" font-size="14" font-weight="600" fill="var(--text)">${escapeMarkup(chart.title)}</text>`,
    ...legend,
    chartSvg(chart, width, height).replace("<svg ", `<svg x="16" y="${y + 12}" width="${width}" height="${height}" `),
    "</svg>\n",
  ]
    .join("")
    .replace(/="var\(--(\w+)\)"/g, (_, name) => `="${colourOf(name)}"`);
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
    ...placeNotes(chart.notes ?? [], layout).map(
      ({ box, ink, opacity = 1, text: words }) =>
        `<g fill="var(--${ink})" opacity="${opacity}">${text(box.left + box.width / 2, box.top + 11, "middle", words)}</g>`,
    ),
    "</svg>",
  ].join("");
}
