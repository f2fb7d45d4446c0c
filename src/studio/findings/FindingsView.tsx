import { ArrowRight, ShieldCheck, Wrench } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { applyChanges } from '../../model/changes';
import { counted, formatNumber } from '../../model/words';
import type { FindingList } from '../../worker/questions/findings';
import { useAnswer } from '../asking/answers';
import { ask } from '../asking/client';
import { edit } from '../state/document';
import { go, idIn, select, useLocation, useSelection } from '../state/location';
import { notify } from '../state/notices';
import { reveal } from '../state/reveal';
import { Button } from '../ui/Button';
import { PathList } from '../ui/DecisionParts';
import { ExportMenu } from '../ui/ExportMenu';
import { LiveField } from '../ui/fields';
import { ImpactList } from '../ui/Impact';
import { EmptyState, Note, Section, ViewFrame } from '../ui/layout';
import { Awaited, Searching } from '../ui/searching';
import { VirtualList } from '../ui/VirtualList';

const TONES: Record<string, string> = { high: 'bad', medium: 'warning' };

export function FindingsView(): ReactElement {
  const [kind, key] = [useLocation((location) => location.tab), idIn(useSelection()[0], 'finding')];
  const [text, setText] = useState('');
  const filter = { kind, text };
  const { value, stale, error } = useAnswer('findings', filter);
  if (error || !value) {
    return (
      <ViewFrame>
        <div className="page">
          {error ? (
            <Note tone="bad">The organisation cannot be examined. {error}</Note>
          ) : (
            <Searching done={0} />
          )}
        </div>
      </ViewFrame>
    );
  }
  if (value.kinds.length === 0) {
    return (
      <ViewFrame>
        <EmptyState icon={ShieldCheck} title="No findings">
          No broken exclusion, leftover right, redundant grant, idle rule or surplus role was found.
        </EmptyState>
      </ViewFrame>
    );
  }

  const header = (
    <>
      <LiveField
        bare
        label="Search the findings"
        placeholder="Search the findings"
        value={text}
        onChange={setText}
      />
      <span className="hint" role="status">
        {counted(value.matching, 'finding')}, the gravest first
        {value.matching > value.rows.length && `; ${formatNumber(value.rows.length)} are listed`}
      </span>
      <span className="spacer" />
      <ExportMenu
        name="findings"
        choices={(['csv', 'xlsx'] as const).map((format) => ({
          format,
          title: `As ${format.toUpperCase()}`,
          make: (options) => ask('findingsFile', { filter, format }, options),
        }))}
      />
    </>
  );
  return (
    <ViewFrame header={header} inspector={<Details key={key} finding={key} />} wideInspector>
      <Kinds kinds={value.kinds} current={kind} />
      <div className="finding-list" aria-busy={stale}>
        {value.rows.length === 0 && <p className="none">No finding matches.</p>}
        <VirtualList label="Findings" items={value.rows} rowHeight={52}>
          {(row) => (
            <button
              type="button"
              className="list-row"
              aria-current={row.key === key}
              onClick={() => select([`finding:${row.key}`])}
            >
              <span className={`tag ${TONES[row.severity] ?? ''}`}>{row.severity}</span>
              <span className="clamped">{row.text}</span>
            </button>
          )}
        </VirtualList>
      </div>
    </ViewFrame>
  );
}

function Kinds({ kinds, current }: Pick<FindingList, 'kinds'> & { current: string }): ReactElement {
  const all = { kind: '', title: 'All', count: kinds.reduce((sum, { count }) => sum + count, 0) };
  return (
    <div className="finding-kinds" role="group" aria-label="Kinds of finding">
      {[all, ...kinds].map(({ kind, title, count }) => (
        <Button key={kind} aria-pressed={kind === current} onClick={() => go({ tab: kind })}>
          {title} <b>{formatNumber(count)}</b>
        </Button>
      ))}
    </div>
  );
}

function Details({ finding }: { finding: string | undefined }): ReactElement {
  const { value, stale } = useAnswer('finding', finding ?? '', finding !== undefined);
  const fix = stale ? undefined : value?.fix;
  const impact = useAnswer('impact', { changes: fix?.changes ?? [] }, !!fix);
  if (!value) {
    return (
      <Section title="Findings">
        <p className="hint">
          {value === null
            ? 'That finding no longer holds.'
            : 'Select a finding to see its paths, and a fix with what it would change.'}
        </p>
      </Section>
    );
  }
  const apply = (): void => {
    edit('Apply fix', (model) => applyChanges(model, fix!.changes));
    notify('The fix is applied. Undo takes it back.');
  };
  return (
    <>
      <Section title={value.title}>
        <p>{value.text}</p>
        <PathList paths={value.paths} />
        <Button icon={ArrowRight} onClick={() => reveal(value.target)}>
          Go to the {value.target.kind}
        </Button>
      </Section>
      <Section title="Fix">
        <b>{value.fix.title}.</b>
        {value.fix.notes.map((note) => (
          <p key={note}>{note}</p>
        ))}
        {fix && (
          <>
            <Awaited answer={impact}>{(result) => <ImpactList impact={result} />}</Awaited>
            <Button icon={Wrench} look="primary" onClick={apply}>
              Apply
            </Button>
          </>
        )}
      </Section>
    </>
  );
}
