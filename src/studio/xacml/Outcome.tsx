import { Download, ListTree } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import type { XacmlResult } from '../../engine/xacml/evaluate';
import { capitalised } from '../../model/words';
import type { TrialResult } from '../../worker/questions/xacml';
import { download } from '../storage/download';
import { Button } from '../ui/Button';
import { Note } from '../ui/layout';
import { Segmented } from '../ui/Segmented';
import { EvaluationTree } from './EvaluationTree';
import { lastPart } from './RequestForms';

const TONES = { Permit: 'good', Deny: 'bad', NotApplicable: 'info', Indeterminate: 'unsure' } as const;

function reasonFor({ decision, status, by = '', tree }: XacmlResult): string {
  if (decision === 'Indeterminate')
    return `This is a ${status.code.replace('-', ' ')}: ${status.message?.replace(/\?$/, '')}.`;
  if (decision === 'NotApplicable') return 'No rule applies to this request.';
  return by === tree?.id
    ? `No rule ${decision === 'Deny' ? 'permits' : 'denies'} it.`
    : `Decided by “${lastPart(by)}”.`;
}

const PARTS = [
  { value: 'tree', content: 'Evaluation' },
  { value: 'request', content: 'Request XML' },
  { value: 'response', content: 'Response XML' },
] as const;

export function Outcome({ trial, stale }: { trial: TrialResult; stale: boolean }): ReactElement {
  const [part, setPart] = useState<(typeof PARTS)[number]['value']>('tree');
  const [all, setAll] = useState(false);
  const { result, asRegulation } = trial;
  if (!result)
    return (
      <Note tone="bad" stale={stale}>
        As a regulation it fails: {asRegulation?.text}.
      </Note>
    );
  const text = part === 'request' ? trial.requestXml : trial.responseXml!;
  const isMet = asRegulation?.outcome === 'met';
  return (
    <>
      <Note tone={TONES[result.decision]} stale={stale}>
        <p>
          <b>{result.decision}.</b> {reasonFor(result)}{' '}
          {asRegulation &&
            `As a regulation it ${isMet ? 'is met' : 'fails'}${!isMet && result.decision === 'Permit' ? `: ${asRegulation.text}` : ''}.`}
        </p>
        {[...result.obligations, ...result.advice].slice(0, 20).map(({ kind, id, assignments }, index) => (
          <p key={index} title={id}>
            {capitalised(kind)} “{lastPart(id)}”{assignments.length > 0 && ': '}
            {assignments.map((each) => `${lastPart(each.id)} = ${each.text}`).join(', ')}
          </p>
        ))}
      </Note>
      <section className="card" aria-label="How it was decided" aria-busy={stale}>
        <header>
          <Segmented label="Show" value={part} options={PARTS} onChange={setPart} />
          {part === 'tree' ? (
            <Button icon={ListTree} look="quiet" onClick={() => setAll(!all)}>
              {all ? 'Show what decided' : 'Show every step'}
            </Button>
          ) : (
            <Button
              icon={Download}
              look="quiet"
              onClick={() => download(`${part}.xml`, text, 'application/xml')}
            >
              Save {part}
            </Button>
          )}
        </header>
        {part !== 'tree' ? (
          <pre className="xml">{text}</pre>
        ) : result.tree ? (
          <EvaluationTree tree={result.tree} all={all} />
        ) : (
          <p className="none">The request could not be read, so no policy was evaluated.</p>
        )}
      </section>
    </>
  );
}
