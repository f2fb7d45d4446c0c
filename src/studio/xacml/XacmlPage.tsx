import { Copy, Download, FileCode, FilePlus, FileUp, Paperclip, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Request } from '../../engine/decision/request';
import type { SourceText } from '../../formats/source';
import { add, newId } from '../../model/edits/entities';
import { label } from '../../model/lookup';
import { listed } from '../../model/words';
import type { PolicySource, TrialResult } from '../../worker/questions/xacml';
import { useAnswer } from '../asking/answers';
import { useRequest } from '../decide/request';
import { useClock } from '../state/clock';
import { currentModel, edit, useModel } from '../state/document';
import { complain } from '../state/notices';
import { reveal } from '../state/reveal';
import { useSelected } from '../state/selected';
import { Button } from '../ui/Button';
import { pickFiles, useDrops } from '../ui/files';
import { EmptyState, Note, Section, ViewFrame } from '../ui/layout';
import { Segmented } from '../ui/Segmented';
import { openFiles, openSample, putOnTrial, tryRegulation, useBench } from './bench';
import { downloadXacml } from './files';
import { Outcome } from './Outcome';
import { AttributeRequest, ModelRequest, tasksOf } from './RequestForms';

const DROPS = {
  invitation: 'Drop an XACML policy, those that it refers to, or a request',
  take: (files: File[]) => openFiles(files),
};

export function XacmlPage({ tabs }: { tabs: ReactElement }): ReactElement {
  const [{ opened, error }, regulation, { regulations }] = [
    useBench(),
    useSelected('regulation'),
    useModel(),
  ];
  useDrops(DROPS);
  if (regulation?.xacml)
    return (
      <Trial
        key={regulation.id}
        tabs={tabs}
        source={{ kind: 'regulation', id: regulation.id }}
        title={label(regulation)}
        files={regulation.xacml.files}
      />
    );
  if (opened === 'export')
    return <Trial key="export" tabs={tabs} source={{ kind: 'export' }} title="This model, as XACML" />;
  if (opened) return <Trial tabs={tabs} source={{ kind: 'files', files: opened }} files={opened} />;
  return (
    <ViewFrame header={tabs}>
      <div className="page xacml-start">
        {error && <Note tone="bad">{error}</Note>}
        <EmptyState
          icon={FileCode}
          title="Try an XACML 3.0 policy"
          action={
            <>
              <Button icon={FileUp} look="primary" onClick={() => pickFiles(DROPS.take, true)}>
                Open a policy…
              </Button>
              <Button onClick={() => void openSample().catch(complain)}>Use a sample</Button>
              <Button onClick={() => putOnTrial('export')}>See this model as XACML</Button>
            </>
          }
        >
          Send it requests, see how each is decided, and attach it to the model as a regulation. Pick or drop
          the policies that it refers to along with it.
        </EmptyState>
        <div className="row">
          {regulations
            .filter(({ xacml }) => xacml)
            .map((each) => (
              <Button key={each.id} icon={Paperclip} look="quiet" onClick={() => tryRegulation(each.id)}>
                {label(each)}
              </Button>
            ))}
        </div>
      </div>
    </ViewFrame>
  );
}

function attach(files: SourceText[], { title, operations }: TrialResult): void {
  const id = newId(currentModel(), 'regulation');
  const scope = { operations, roles: [], executionTypes: [] };
  edit(
    'Attach XACML policy',
    add('regulation', { id, name: title, scope, condition: '', xacml: { files, notApplicable: 'fail' } }),
  );
  useBench.setState({ opened: undefined });
  reveal({ kind: 'regulation', id });
}

const MODES = [
  { value: 'model', content: 'From the model' },
  { value: 'attributes', content: 'By attribute' },
] as const;

function Trial({
  tabs,
  source,
  title,
  files,
}: {
  tabs: ReactElement;
  source: PolicySource;
  title?: string;
  files?: SourceText[];
}): ReactElement {
  const [model, bench, composed, at] = [useModel(), useBench(), useRequest(), useClock()];
  const mode = composed ? bench.mode : 'attributes';
  const context = composed && tasksOf(model, composed.request).find(({ key }) => key === bench.task)?.context;
  const request: Request = composed
    ? { ...composed.request, instance: context && { ...context, history: bench.history } }
    : { user: '', operation: '', at, attributes: {}, credentials: { kind: 'none' } };
  const values = bench.values ?? [];
  const attributes = mode === 'attributes' ? { values: values.filter(({ blank }) => !blank) } : undefined;
  const { value: trial, stale, error } = useAnswer('xacmlTrial', { source, request, attributes });
  const copied = (): void =>
    useBench.setState({ mode: 'attributes', values: [...(trial?.request.values ?? [])] });

  const inspector = (
    <Section
      title="Request"
      tools={<Button icon={FileUp} label="Open a request" onClick={() => pickFiles(DROPS.take)} />}
    >
      {composed && (
        <Segmented
          label="How the request is made"
          value={mode}
          options={MODES}
          onChange={(next) =>
            next === 'attributes' && !bench.values ? copied() : useBench.setState({ mode: next })
          }
        />
      )}
      {composed && mode === 'model' ? (
        <>
          <ModelRequest {...composed} />
          {bench.values && (
            <Button icon={Copy} look="quiet" className="inline" onClick={copied}>
              Copy to the attributes
            </Button>
          )}
        </>
      ) : (
        <AttributeRequest asksFor={trial?.asksFor ?? []} values={values} />
      )}
    </Section>
  );
  return (
    <ViewFrame header={tabs} inspector={inspector}>
      <div className="page">
        <section className="card on-trial" aria-label="Policy">
          <header>
            <div>
              <h2>{title ?? trial?.title}</h2>
              <p className="hint" title={trial?.description}>
                {files
                  ? listed(
                      files.map(({ name }) => name),
                      'and',
                      4,
                    )
                  : 'Standard XACML that decides as the model does at depth 4.'}
              </p>
            </div>
            <div className="row">
              {source.kind === 'files' && (
                <>
                  <Button
                    icon={FilePlus}
                    label="Add a policy that it refers to"
                    onClick={() => pickFiles((more) => openFiles(more, files), true)}
                  />
                  <Button
                    icon={Paperclip}
                    look="primary"
                    disabled={!trial || trial.faults.length > 0}
                    onClick={() => attach(source.files, trial!)}
                  >
                    Attach as regulation
                  </Button>
                </>
              )}
              {source.kind === 'regulation' && (
                <Button onClick={() => reveal(source)}>Show the regulation</Button>
              )}
              {source.kind === 'export' && (
                <Button
                  icon={Download}
                  look="primary"
                  disabled={!!error}
                  onClick={() => void downloadXacml().catch(complain)}
                >
                  Save the policy
                </Button>
              )}
              <Button icon={X} label="Close the policy" onClick={() => putOnTrial(undefined)} />
            </div>
          </header>
        </section>
        {[bench.error, error].map(
          (text, index) =>
            text && (
              <Note key={index} tone="bad">
                {text}
              </Note>
            ),
        )}
        {trial && trial.faults.length > 0 && (
          <Note tone="warning">
            <p>
              <b>Part of this policy cannot be evaluated, so it cannot stand as a regulation.</b>
            </p>
            {trial.faults.slice(0, 8).map((fault, index) => (
              <p key={index}>{fault}</p>
            ))}
          </Note>
        )}
        {trial && !error && <Outcome trial={trial} stale={stale} />}
      </div>
    </ViewFrame>
  );
}
