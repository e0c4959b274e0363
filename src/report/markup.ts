/** The report's pieces as HTML. Every text passes through `escapeMarkup` here. */
import type { TitledChart } from "../chart/spec.ts";
import { chartSvg, escapeMarkup as text } from "../chart/svg.ts";
import type { TextCell, TextTable } from "./score-tables.ts";
import { type Line, tallyOf } from "./verdict-words.ts";

export function paragraph(kind: string, words: string): string {
  return words ? `<p class="${text(kind)}">${text(words)}</p>` : "";
}

export function heading(level: 1 | 2 | 3, words: string): string {
  return `<h${level}>${text(words)}</h${level}>`;
}

export function facts(entries: [term: string, value: string | null | false][]): string {
  return `<dl>${entries.map(([term, value]) => (value ? `<dt>${text(term)}</dt><dd>${text(value)}</dd>` : "")).join("")}</dl>`;
}

export function bullets(items: string[]): string {
  return `<ul class="bullets">${items.map((item) => `<li>${text(item)}</li>`).join("")}</ul>`;
}

export function table({ title, hint, head, rows }: TextTable): string {
  const cell = (content: TextCell): string =>
    `<td>${typeof content === "string" ? text(content) : `${text(content[0])}<small>${text(content[1])}</small>`}</td>`;
  const top = `<thead><tr>${head.map((name) => `<th>${text(name)}</th>`).join("")}</tr></thead>`;
  const lines = rows.map((row) => `<tr>${row.map(cell).join("")}</tr>`).join("");
  return `${heading(3, title)}<div class="scroll"><table>${top}${lines}</table></div>${paragraph("hint", hint)}`;
}

export function figure(chart: TitledChart, width = 330, height = 210): string {
  const styles = new Map(chart.marks.flatMap((mark) => (mark.label ? [[mark.label, mark]] : [])));
  const keys = [...styles].map(([label, { ink, type, opacity = 1 }]) => {
    const shade = type === "band" || type === "spans" ? 0.3 : type === "bars" ? opacity : 1;
    return `<span class="key"><i style="background:var(--${ink});opacity:${shade}"></i>${text(label)}</span>`;
  });
  const caption = chart.hint && `<figcaption>${text(chart.hint)}</figcaption>`;
  return `<figure><header>${heading(3, chart.title)}<span>${keys.join(" ")}</span></header>${chartSvg(chart, width, height)}${caption}</figure>`;
}

export function smallFigures(charts: TitledChart[], height?: number): string {
  return `<div class="charts">${charts.map((chart) => figure(chart, undefined, height)).join("")}</div>`;
}

export function gradedList(title: string, lines: Line[]): string {
  const items = lines.map(
    ({ grade, status, title, text: detail }) =>
      `<li><b class="${grade}">${status}</b><span>${text(title)} <small>${text(detail)}</small></span></li>`,
  );
  return lines.length > 0
    ? `<h3>${title} <small>${tallyOf(lines)}</small></h3><ul class="graded">${items.join("")}</ul>`
    : "";
}
