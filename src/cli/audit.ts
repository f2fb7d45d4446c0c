import { Option, type Command } from 'commander';
import { auditLog, type AuditQuestion } from '../analysis/audit/audit';
import { wantedAttributes } from '../analysis/audit/matching';
import { FACETS, tally, violationRow } from '../analysis/audit/summary';
import { finish } from '../analysis/search';
import { PARTS } from '../formats/event-log/columns';
import { lookalikesIn, openLogFile, readEventLog } from '../formats/event-log/read';
import type { DateOrder } from '../formats/event-log/times';
import { InputError } from '../model/input-error';
import type { Depth } from '../model/layers';
import { counted, formatNumber } from '../model/words';
import { about, load, readSource } from './files';
import { modelTime, withDepthOption } from './options';
import { answer, wantsJson, warn, write } from './output';

type Options = {
  model?: string;
  separate?: string;
  from?: string;
  depth: Depth;
  dateOrder?: DateOrder;
} & Record<`${string}Column`, string | undefined>;

export function auditCommand(program: Command): void {
  const audit = withDepthOption(program.command('audit'))
    .description('replay an event log (CSV, XLSX or XES) against duties and rights')
    .argument('<log>')
    .option('--model <model>', "check against this model's rights and duties")
    .option('--separate <activity>', 'check that nobody who did this activity in a case...')
    .option('--from <activity>', '...also did this one')
    .addOption(new Option('--date-order <order>', 'for dates such as 01/02/2026').choices(['dmy', 'mdy']));
  for (const part of PARTS)
    audit.option(`--${part}-column <header>`, `the column or XES key for the ${part}, if the guess is wrong`);

  audit.action(async (name: string, options: Options, command: Command) => {
    const { separate, from, depth, dateOrder } = options;
    if ((separate === undefined) !== (from === undefined))
      throw new InputError('give --separate and --from together');
    const model = options.model === undefined ? undefined : (await load(options.model)).model;
    const question: AuditQuestion = {
      against: model && { model, depth, at: modelTime(model) },
      pair: separate === undefined ? undefined : { kind: 'separation', activities: [separate, from!] },
    };
    const notes =
      model || question.pair ? [] : ['Nothing was checked. Give --model, or --separate and --from.'];
    const mapping = Object.fromEntries(
      PARTS.map((part) => [part, options[`${part}Column`]]).filter(([, header]) => header !== undefined),
    );
    const log = finish(
      readEventLog(await openLogFile(readSource(name), notes), {
        mapping,
        dateOrder,
        attributes: model && wantedAttributes(model),
      }),
    );
    const { violations, violatingCases, ...result } = about(name, () => finish(auditLog(log, question)));
    const warnings = [...notes, ...lookalikesIn(log), ...result.warnings];
    warn(warnings);

    const [cases, events] = [log.cases.list.length, log.size];
    if (!wantsJson(command)) {
      const tallies = FACETS.flatMap((facet) => [
        `By ${facet}:`,
        ...tally(log, violations, facet)
          .slice(0, 10)
          .map(([key, count]) => `${formatNumber(count).padStart(9)}  ${key}`),
      ]);
      const headline = `${counted(cases, 'case')}, ${counted(events, 'event')}: ${counted(violations.length, 'violation')} in ${counted(violatingCases, 'case')}.`;
      return answer(command, undefined, [headline, ...(violations.length > 0 ? tallies : [])]);
    }
    // In pieces, since there can be a violation for each of a million events.
    const head = {
      cases,
      events,
      activities: log.activities.list.length,
      users: log.users.list.filter(Boolean).length,
      violatingCases,
      warnings,
    };
    await write(`${JSON.stringify(head).slice(0, -1)},"violations":[`);
    for (let start = 0; start < violations.length; start += 1000) {
      const rows = violations
        .slice(start, start + 1000)
        .map((violation) => JSON.stringify(violationRow(log, violation)));
      await write(`${start > 0 ? ',' : ''}\n${rows.join(',\n')}`);
    }
    await write('\n]}\n');
  });
}
