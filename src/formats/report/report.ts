import type { Budget, Search } from '../../analysis/search';
import { sha256 } from '../../engine/evidence/crypto';
import type { Model } from '../../model/model';
import { describeTime } from '../../model/time';
import { writeModelFile } from '../model-file/write';
import { markup, Markup } from './html';
import { methodSection } from './method';
import { findingsSection, matricesSection, organisationSection } from './organisation';
import { STYLE } from './style';
import { summaryOf, summarySection, type Summary } from './summary';
import { surveyOf, type Survey } from './survey';
import { threatsSection } from './threats';
import { workflowsSection } from './workflows';

export interface ReportSettings {
  /** For each search. */
  budget: Budget;
  /** The time that the report is dated. */
  made: number;
  /** Milliseconds from any start, by which each search is timed. */
  clock: () => number;
}

export interface Report extends Summary {
  html: string;
  hash: string | undefined;
}

/** The page forbids itself any script and any request, whatever may be in it. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'";

/** One self-contained page about a model. The search yields the per cent done. */
export async function reportOn(model: Model, settings: ReportSettings): Promise<Search<Report>> {
  // A browser has no `subtle` on a page that is served insecurely.
  const hash = crypto.subtle ? await sha256(writeModelFile(model)) : undefined;
  return (function* (): Search<Report> {
    const survey = yield* surveyOf(model, settings.budget, settings.clock);
    return { hash, ...summaryOf(survey), html: page(survey, hash, settings.made).text };
  })();
}

function page(survey: Survey, hash: string | undefined, made: number): Markup {
  const { name, description } = survey.model;
  const sections: [id: string, title: string, content: Markup][] = [
    ['summary', 'Summary', summarySection(survey)],
    ['organisation', 'Organisation', organisationSection(survey)],
    ['workflows', 'Workflows', workflowsSection(survey)],
    ['threats', 'Threats', threatsSection(survey)],
    ['findings', 'Findings', findingsSection(survey)],
    ['matrices', 'Matrices', matricesSection(survey)],
    ['method', 'Assumptions and bounds', methodSection(survey, hash)],
  ];
  const footer = hash
    ? `@page { @bottom-left { content: 'Model ${hash.slice(0, 16)}'; color: #5a6070; font: 8pt monospace; } }`
    : '';
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Markup(POLICY)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${name}: authorization report</title>
<style>${new Markup(STYLE + footer)}</style>
</head>
<body>
<header>
<p class="quiet">Authorization report, made by Fourfold on ${describeTime(Math.floor(made / 60_000) * 60_000)}</p>
<h1>${name}</h1>
${!!description && markup`<p>${description}</p>`}
${hash && markup`<p><small>Model SHA-256 <code>${hash}</code></small></p>`}
<nav aria-label="Contents">${sections.map(([id, title]) => markup`<a href="#${id}">${title}</a> `)}</nav>
</header>
<main>
${sections.map(([id, title, content]) => markup`<section id="${id}">\n<h2>${title}</h2>\n${content}\n</section>\n`)}</main>
</body>
</html>
`;
}
