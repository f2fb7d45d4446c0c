import { Download, Filter, ShieldCheck } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { slug } from '../../model/ids';
import { find, label } from '../../model/lookup';
import { describeConditions, describeHandler, type HandlerKind } from '../../model/profiles';
import { capitalised } from '../../model/words';
import type { ViewAs } from '../../worker/questions/profiles';
import { useAnswer } from '../asking/answers';
import { useModel } from '../state/document';
import { reveal } from '../state/reveal';
import { download } from '../storage/download';
import { Button } from '../ui/Button';
import { CheckField } from '../ui/fields';
import { Section } from '../ui/layout';
import { Segmented } from '../ui/Segmented';
import type { Asked } from './view-as-state';

const FORMATS = [
  { value: 'list', content: 'List' },
  { value: 'json', content: 'JSON' },
  { value: 'xml', content: 'XML' },
] as const;

export function ProfilePanel({
  asked,
  answer,
  stale,
}: {
  asked: Asked;
  answer: ViewAs;
  stale: boolean;
}): ReactElement {
  const [format, setFormat] = useState<(typeof FORMATS)[number]['value']>('list');
  return (
    <Section
      title="Profile"
      tools={
        <Segmented
          label="Show the profile as"
          className="segmented small"
          value={format}
          options={FORMATS}
          onChange={setFormat}
        />
      }
    >
      {format === 'list' ? (
        <div className="stack" aria-busy={stale}>
          <ProfileList {...answer} />
        </div>
      ) : (
        <ProfileText asked={asked} format={format} />
      )}
    </Section>
  );
}

function ProfileList({ profile: { subjects, withheld, refusal }, sources }: ViewAs): ReactElement {
  const model = useModel();
  const line = (
    kind: HandlerKind,
    id: string,
    permission: string,
    text: string,
    key: number,
  ): ReactElement => {
    const Icon = kind === 'filter' ? Filter : ShieldCheck;
    return (
      <li key={`${kind} ${key}`}>
        <button
          type="button"
          className="list-row compact"
          disabled={!find(model, kind, id)}
          onClick={() => reveal({ kind, id })}
        >
          <Icon size={14} role="img" aria-label={kind} />
          <span className="spacer">{text}</span>
          <span className="tag">{permission}</span>
        </button>
      </li>
    );
  };
  return (
    <>
      {subjects.map(({ name, filters, validators }, index) => (
        <div key={index}>
          <h3 className="subject-name">
            {name} <span className="hint">{sources[index]}</span>
          </h3>
          <ul className="profile-lines">
            {filters.map((each, key) =>
              line(
                'filter',
                each.id,
                each.permission,
                [describeHandler('filter', each), ...describeConditions(each)].join(', '),
                key,
              ),
            )}
            {validators.map((each, key) =>
              line('validator', each.id, each.permission ?? 'any', describeHandler('validator', each), key),
            )}
          </ul>
        </div>
      ))}
      {withheld.map(({ permission, reason }, index) => (
        <p key={index}>
          <span className="tag warning">{permission} withheld</span> {capitalised(reason)}.
        </p>
      ))}
      {subjects.length + withheld.length === 0 && (
        <p className="hint">{refusal ?? 'It holds nothing on this resource.'}</p>
      )}
    </>
  );
}

function ProfileText({
  asked: { query, resource },
  format,
}: {
  asked: Asked;
  format: 'json' | 'xml';
}): ReactElement {
  const [trimmed, setTrimmed] = useState(true);
  const { value = '', stale } = useAnswer('profileText', {
    query: trimmed ? query : { ...query, resource: undefined },
    format,
  });
  return (
    <>
      <div className="row spread">
        <CheckField label={`Only ${label(resource)}`} checked={trimmed} onChange={setTrimmed} />
        <Button
          icon={Download}
          disabled={stale}
          onClick={() =>
            download(
              `${slug(query.principal) || 'principal'}.profile.${format}`,
              value,
              `application/${format}`,
            )
          }
        >
          Download
        </Button>
      </div>
      <pre
        className="profile-text"
        tabIndex={0}
        role="group"
        aria-label={`Profile as ${format.toUpperCase()}`}
        aria-busy={stale}
      >
        {value}
      </pre>
    </>
  );
}
