import { COLOURS, tint } from '../svg/colours';
import { FONTS } from '../svg/lettering';

/** What both A4 and Letter have room for inside the margins, in pixels, with a heading and a caption. */
export const PAGE = { width: 670, height: 780 };

const { text, muted, line, control, accent, good, bad, warning, ground } = COLOURS;

export const STYLE = `
@page {
  margin: 16mm 16mm 18mm;
  @bottom-right { content: counter(page) ' / ' counter(pages); color: ${muted}; font: 8pt ${FONTS}; }
}
html { background: #fff; color: ${text}; font: 10pt/1.45 ${FONTS}; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { margin: 0; overflow-wrap: anywhere; }
@media screen { html { font-size: 11pt; } body { max-width: 800px; margin: 40px auto; padding: 0 20px; } }
@media print { nav { display: none; } }
h1 { margin: 0 0 6px; font-size: 2.2em; line-height: 1.15; }
h2 { margin: 30px 0 10px; padding-bottom: 4px; border-bottom: 2px solid ${text}; font-size: 1.4em; }
h3 { margin: 20px 0 4px; font-size: 1.1em; }
h2, h3, .lead { break-after: avoid; }
p, ul, ol { margin: 6px 0; }
ul, ol { padding-left: 2em; }
li, tr, figure, .lead, .checks, .together { break-inside: avoid; }
a { color: inherit; text-decoration-color: ${control}; }
nav a { margin-right: 14px; color: ${accent}; white-space: nowrap; }
code { font: 0.9em Menlo, Consolas, 'DejaVu Sans Mono', monospace; }
small, figcaption, .quiet { color: ${muted}; }
small, figcaption { font-size: 0.88em; }
table { width: 100%; margin: 8px 0; border-collapse: collapse; }
th, td { padding: 5px 8px 5px 0; border-bottom: 1px solid ${line}; font-weight: normal; text-align: left; vertical-align: top; }
thead th { border-color: ${control}; color: ${muted}; font-size: 0.88em; vertical-align: bottom; }
td > :first-child { margin-top: 0; }
.facts th { width: 9em; font-weight: bold; }
.outcomes th { width: 8em; }
.checks th { width: 15.5em; }
.grid tr > * + * { width: 7.4em; padding-right: 0; text-align: center; }
.grid .badge { display: block; margin-left: 4px; }
.grid a { text-decoration: none; }
.numbers tr > * + * { text-align: right; white-space: nowrap; }
.badge { display: inline-block; padding: 1px 6px; border-radius: 4px; font-size: 0.88em; white-space: nowrap; }
.good { background: ${tint(good, 11)}; color: ${good}; }
.bad { background: ${tint(bad, 10)}; color: ${bad}; }
.unsure { background: ${tint(warning, 12)}; color: ${warning}; }
.cut { padding: 3px 8px; border-left: 3px solid ${warning}; background: ${ground}; font-size: 0.88em; }
figure { margin: 10px 0; }
figure > svg { display: block; max-width: 100%; height: auto; margin: 0 auto 4px; }
figure.part > svg { box-sizing: border-box; border: 1px solid ${line}; }
`;
