/** The report's own style sheet, in the app's light colours so that it prints well. */
export const REPORT_STYLE = `
:root { --border: #dde2ea; --muted: #586374; --observed: #273140; --truth: #d55e00; --imputed: #1673d6; --typed: #7b3fd1; --baseline: #a9689a; --guide: #8590a2; }
body { max-width: 1040px; margin: 0 auto; padding: 24px 16px 48px; background: #fff; color: #19202b; font: 14px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 24px; }
h2 { margin: 36px 0 8px; padding-top: 16px; border-top: 1px solid var(--border); font-size: 19px; }
h3 { margin: 20px 0 4px; font-size: 14px; }
small, figcaption, dt, .hint { color: var(--muted); font-size: 12px; }
td small { display: block; font-size: 11px; }
.subtitle { margin: 2px 0 0; color: var(--muted); }
.lead { margin-top: 24px; padding: 12px 16px; border: 1px solid var(--border); border-radius: 10px; background: #f7f9fb; }
.lead p { margin: 0; }
.methods { padding: 12px 16px; border-left: 3px solid var(--imputed); background: #f7f9fb; font: 15px/1.6 Georgia, serif; user-select: all; }
.headline { margin: 0; font-size: 19px; font-weight: 650; }
.verdict { margin-top: 4px; font-size: 15px; }
.good { color: #0b7553; }
.doubtful { color: #a83a12; }
.unproven { color: var(--muted); }
ul { margin: 0; padding: 0; }
.bullets { padding-left: 18px; }
.graded li { display: grid; grid-template-columns: 92px 1fr; gap: 8px; align-items: baseline; padding: 4px 0; border-bottom: 1px solid var(--border); }
li b { font-size: 12px; }
li small, h3 small { margin-left: 4px; font-size: 13px; font-weight: 400; }
.warning { padding: 8px 12px; border-radius: 8px; background: #fdf0e8; color: #a83a12; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 8px; border-bottom: 1px solid var(--border); text-align: right; white-space: nowrap; vertical-align: top; }
th { white-space: normal; overflow-wrap: normal; vertical-align: bottom; }
tr > :first-child { padding-left: 0; text-align: left; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 4px 20px; align-items: baseline; }
dd { margin: 0; }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(300px, 1fr)); gap: 8px 24px; }
figure { margin: 0; }
figure svg { display: block; }
figure header { display: flex; flex-wrap: wrap; align-items: baseline; justify-content: space-between; gap: 0 16px; }
.charts header { display: block; }
.key { margin-right: 10px; font-size: 12px; white-space: nowrap; }
.key i { display: inline-block; width: 9px; height: 9px; margin-right: 4px; border-radius: 2px; }
pre { font-size: 12px; white-space: pre-wrap; }
details { margin-top: 24px; }
@media screen and (max-width: 700px) { body > figure { overflow-x: auto; } body > figure > svg { min-width: 700px; } }
@page { margin: 16mm 14mm; }
@media print {
  body { max-width: none; padding: 0; font-size: 12px; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
  h2 { margin-top: 20px; padding-top: 10px; font-size: 16px; }
  h3 { margin-top: 12px; font-size: 12px; }
  h2, h3 { break-after: avoid; }
  figure, tr, li, .lead, .methods { break-inside: avoid; }
  table, li small, h3 small { font-size: 11px; }
  th, td { padding: 3px 5px; white-space: normal; overflow-wrap: normal; }
  td small { font-size: 8.5px; }
  .graded li { padding: 2px 0; }
  .methods { font-size: 12.5px; }
  .scroll { overflow: visible; }
  .charts { grid-template-columns: repeat(3, 1fr); gap: 4px 14px; }
  .key, figcaption, .hint { font-size: 10px; }
  .diagnostics { break-before: page; }
  details { display: none; }
}
`;
