import { FileSearch, FolderOpen, RotateCcw } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { capitalised, counted } from '../../model/words';
import type { AuditRequest, LogSource } from '../../worker/questions/audits';
import { useAnswer } from '../asking/answers';
import { useClock } from '../state/clock';
import { useModel } from '../state/document';
import { idIn, useDepth, useSelection } from '../state/location';
import { Button } from '../ui/Button';
import { SelectField } from '../ui/fields';
import { pickFiles, useDrops } from '../ui/files';
import { EmptyState, Note, Section, ViewFrame } from '../ui/layout';
import { PickField } from '../ui/Picker';
import { Searching } from '../ui/searching';
import { CaseTimeline, Findings } from './Findings';
import { changeLog, openLog, useLog } from './log';

const DROPS = { invitation: 'Drop an event log, as CSV, XLSX or XES', take: openLog };
const PARTS = {
  case: 'case',
  activity: 'activity',
  user: 'person',
  time: 'time',
  lifecycle: 'lifecycle',
} as const;

export function LogPage({ tabs }: { tabs: ReactNode }): ReactElement {
  const { source, stopped } = useLog();
  useDrops(DROPS);
  const open = (
    <Button icon={FolderOpen} look={source ? 'plain' : 'primary'} onClick={() => pickFiles(openLog)}>
      Open a log
    </Button>
  );
  if (source && !stopped)
    return (
      <OpenLog
        key={source.picked}
        source={source}
        header={
          <>
            {tabs}
            <span className="spacer" />
            {open}
          </>
        }
      />
    );
  return (
    <ViewFrame header={tabs}>
      <EmptyState
        icon={FileSearch}
        title="Audit what really happened"
        action={
          <>
            {open}
            {source && (
              <Button icon={RotateCcw} onClick={() => changeLog({})}>
                Go on with {source.file.name}
              </Button>
            )}
          </>
        }
      >
        Open or drop an event log, as CSV, XLSX or XES. Replay it against this model's rights and duties, or
        pick two activities that should need different people.
      </EmptyState>
    </ViewFrame>
  );
}

function OpenLog({ source, header }: { source: LogSource; header: ReactNode }): ReactElement {
  const [model, depth, at, { check, activities }, [key]] = [
    useModel(),
    useDepth(),
    useClock(),
    useLog(),
    useSelection(),
  ];
  const contents = useAnswer('logContents', source);
  const [first, second] = activities;
  let request: AuditRequest | undefined;
  if (check === 'model') request = { ...source, against: { depth, at } };
  else if (first !== undefined && second !== undefined)
    request = { ...source, pair: { kind: check, activities: [first, second] } };
  const options = contents.value?.activities.map((id) => ({ id })) ?? [];
  const shownCase = idIn(key, 'case');
  const ready = contents.value && !(contents.stale && contents.progress > 0) && !contents.error;

  const inspector =
    request && ready && shownCase !== undefined ? (
      <CaseTimeline request={request} id={shownCase} />
    ) : (
      <>
        <Section title={source.file.name}>
          {ready && (
            <p>
              {counted(contents.value!.cases, 'case')}, {counted(contents.value!.events, 'event')},{' '}
              {counted(options.length, 'activity', 'activities')}.
            </p>
          )}
          <SelectField
            label="Check"
            value={check}
            options={[
              ['separation', 'Two activities need different people'],
              ['binding', 'Two activities need the same person'],
              ['model', `Against “${model.name}”`],
            ]}
            onChange={(next) => changeLog({ check: next })}
          />
          {check !== 'model' && (
            <>
              <PickField
                label="One activity"
                options={options}
                value={first}
                onPick={(id) => changeLog({ activities: [id, second] })}
              />
              <PickField
                label="The other activity"
                options={options}
                value={second}
                onPick={(id) => changeLog({ activities: [first, id] })}
              />
            </>
          )}
        </Section>
        <Columns source={source} />
      </>
    );
  return (
    <ViewFrame header={header} inspector={inspector}>
      {ready && request ? (
        <Findings request={request} cases={contents.value!.cases} />
      ) : (
        <div className="page">
          {contents.error && <Note tone="bad">{contents.error}</Note>}
          {!contents.error && !ready && (
            <Searching done={contents.progress} unit="event" onCancel={() => changeLog({ stopped: true })} />
          )}
          {ready && (
            <Note tone="info">
              The log is read. On the right, pick two activities, or choose to check it against the model.
            </Note>
          )}
        </div>
      )}
    </ViewFrame>
  );
}

/** The guessed mapping of a table, to be corrected. */
function Columns({ source }: { source: LogSource }): ReactElement | null {
  const header = useAnswer('logHeader', { file: source.file, picked: source.picked }).value;
  if (!header) return null;
  const mapping = { ...header.guess, ...source.mapping };
  const options = [
    ['', 'None'] as const,
    ...header.columns.map(
      ({ name, sample }) => [name, sample ? `${name} (${sample.slice(0, 24)})` : name] as const,
    ),
  ];
  return (
    <Section title="Columns">
      {(Object.keys(PARTS) as (keyof typeof PARTS)[]).map((part) => (
        <SelectField
          key={part}
          label={`${capitalised(PARTS[part])} column`}
          value={mapping[part]}
          options={options}
          onChange={(name) =>
            changeLog({
              source: { ...source, mapping: { ...mapping, [part]: name } },
              ...(part === 'activity' && { activities: [] }),
            })
          }
        />
      ))}
      <SelectField
        label="Date order"
        value={source.dateOrder ?? 'guess'}
        options={[
          ['guess', 'As the dates show'],
          ['dmy', 'Day first (dmy)'],
          ['mdy', 'Month first (mdy)'],
        ]}
        onChange={(order) =>
          changeLog({ source: { ...source, dateOrder: order === 'guess' ? undefined : order } })
        }
      />
    </Section>
  );
}
