import { FINDING_KINDS } from '../../analysis/findings/finding';
import type { AttackResult } from '../../analysis/attack/attack';
import { describeContents } from '../../model/contents';
import { describeThreat } from '../../model/threats';
import { counted, formatNumber, listed } from '../../model/words';
import { badge, list, markup, table, type Markup, type Tone } from './html';
import type { Survey } from './survey';
import { soundnessOf, type Soundness } from './workflows';

/** A report's verdicts, for a script. What was not computed is null. */
export interface Summary {
  /** No verdict is unknown, and nothing went unsearched. */
  complete: boolean;
  /** The verdicts are by depth, from 1. */
  threats: { id: string; verdicts: AttackResult['verdict'][] }[];
  workflows: { id: string; soundness: Soundness }[];
  unsearched: { threats: number; workflows: number };
  findings: number | null;
  errors: number;
  warnings: number;
  /** A sentence for each part of the report. */
  lines: string[];
}

interface Line {
  topic: string;
  tone?: Tone;
  text: string;
}

function tally(counts: [count: number, words: string][]): string {
  return listed(counts.flatMap(([count, words]) => (count > 0 ? `${formatNumber(count)} ${words}` : [])));
}

function threatsLine({ threats, unsearched, suggested }: Survey): Line {
  if (threats.length === 0) return { topic: 'Threats', text: 'None was searched.' };
  const count = (wanted: string): number =>
    threats.filter(({ results }) => results.at(-1)!.verdict === wanted).length;
  const [reachable, unknown] = [count('reachable'), count('unknown')];
  const counts = tally([
    [reachable, 'reachable'],
    [unknown, 'unknown'],
    [unsearched, 'not searched'],
    [count('unreachable'), 'stopped'],
  ]);
  const lower = threats
    .flatMap(({ results }) => results.slice(0, -1))
    .filter(({ verdict }) => verdict === 'unknown').length;
  return {
    topic: 'Threats',
    tone: reachable > 0 ? 'bad' : unknown + unsearched > 0 ? 'unsure' : 'good',
    text: `Of ${counted(threats.length + unsearched, suggested ? 'suggested threat' : 'threat')}, with all four layers enforced: ${counts}.${lower > 0 ? ` Unknown at lower depths: ${counted(lower, 'verdict')}.` : ''}`,
  };
}

function workflowsLine({ model, workflows }: Survey): Line {
  if (workflows.length === 0) return { topic: 'Workflows', text: 'The model has none.' };
  const count = (wanted: Soundness): number =>
    workflows.filter(({ net }) => soundnessOf(net) === wanted).length;
  const [sound, unsound, unknown, left] = [
    count('sound'),
    count('not sound'),
    count('unknown'),
    model.workflows.length - workflows.length,
  ];
  const counts = tally([
    [unsound, 'not sound'],
    [unknown, 'unknown'],
    [left, 'not checked'],
    [sound, 'sound'],
    [count('not applicable'), 'to which soundness does not apply'],
  ]);
  return {
    topic: 'Workflows',
    tone: unsound > 0 ? 'bad' : unknown + left > 0 ? 'unsure' : sound > 0 ? 'good' : undefined,
    text: `Of ${counted(model.workflows.length, 'workflow')}: ${counts}.`,
  };
}

function findingsLine({ findings }: Survey): Line {
  if ('missing' in findings)
    return { topic: 'Findings', tone: 'unsure', text: `Unknown: ${findings.missing}.` };
  if (findings.length === 0) return { topic: 'Findings', tone: 'good', text: 'None.' };
  const counts = ['high', 'medium', 'low'].map((severity): [number, string] => [
    findings.filter(({ kind }) => FINDING_KINDS[kind].severity === severity).length,
    severity,
  ]);
  return {
    topic: 'Findings',
    tone: 'bad',
    text: `${counted(findings.length, 'finding')}, by severity: ${tally(counts)}.`,
  };
}

function errorsIn({ problems }: Survey): number {
  return problems.filter(({ severity }) => severity === 'error').length;
}

function problemsLine(survey: Survey): Line {
  const [errors, { model, problems }] = [errorsIn(survey), survey];
  const counts = `${counted(errors, 'error')} and ${counted(problems.length - errors, 'warning')}.`;
  const saved =
    model.expectations.length > 0
      ? ` No saved expectation fails (${formatNumber(model.expectations.length)} checked).`
      : '';
  return errors > 0
    ? {
        topic: 'Problems',
        tone: 'bad',
        text: `${counts} The verdicts are about the model as it stands, errors included.`,
      }
    : { topic: 'Problems', tone: 'good', text: counts + saved };
}

function linesOf(survey: Survey): Line[] {
  return [threatsLine, workflowsLine, findingsLine, problemsLine].map((line) => line(survey));
}

export function summaryOf(survey: Survey): Summary {
  const { model, findings, problems, matrices } = survey;
  const threats = survey.threats.map(({ threat, results }) => ({
    id: threat.id,
    verdicts: results.map(({ verdict }) => verdict),
  }));
  const workflows = survey.workflows.map(({ workflow, net }) => ({
    id: workflow.id,
    soundness: soundnessOf(net),
  }));
  const unsearched = { threats: survey.unsearched, workflows: model.workflows.length - workflows.length };
  return {
    complete:
      unsearched.threats + unsearched.workflows === 0 &&
      threats.every(({ verdicts }) => !verdicts.includes('unknown')) &&
      survey.workflows.every(
        ({ net }) => !('missing' in net) && net.checks.every(({ holds }) => holds !== null),
      ) &&
      [findings, ...matrices.map(({ totals }) => totals)].every((part) => !('missing' in part)),
    threats,
    workflows,
    unsearched,
    findings: 'missing' in findings ? null : findings.length,
    errors: errorsIn(survey),
    warnings: problems.length - errorsIn(survey),
    lines: linesOf(survey).map(({ topic, text }) => `${topic}. ${text}`),
  };
}

const WORDS = { good: 'Clear', bad: 'To review', unsure: 'Unknown' };

export function summarySection(survey: Survey): Markup {
  const { model, threats } = survey;
  const rows = linesOf(survey).map(({ topic, tone, text }) => [
    topic,
    markup`${tone && badge(tone, WORDS[tone])} ${text}`,
  ]);
  const open = threats.flatMap(({ threat, results }, index) => {
    const { verdict } = results.at(-1)!;
    return verdict === 'unreachable'
      ? []
      : markup`<a href="#threat-${index + 1}">T${index + 1}. ${describeThreat(model, threat)}</a> <small>(${verdict})</small>`;
  });
  return markup`${table('facts', [], [...rows, ['Contents', `The model has ${describeContents(model)}.`]])}
${open.length > 0 && markup`<h3>Not shown to be stopped by all four layers</h3>${list('ul', open, 12, 'The grid has them all.')}`}`;
}
