import { useMemo, type ReactElement } from 'react';
import { byId, label } from '../../model/lookup';
import { outsidersIn, placesIn } from '../../model/profiles';
import { useAnswer } from '../asking/answers';
import { useModel } from '../state/document';
import { SelectField } from '../ui/fields';
import { Note, Section } from '../ui/layout';
import { PickField, type Option } from '../ui/Picker';
import { ClockField } from '../ui/request-fields';
import { ProfilePanel } from './ProfilePanel';
import { TryAction } from './TryAction';
import { useAsked, viewAs, type Asked } from './view-as-state';

const DEPTH_NOTES = {
  1: 'At depth 1, no filter or validator is enforced.',
  2: 'At depth 2, roles give nothing yet, so there are no views.',
  3: 'At depth 3, hours, places and conditions are not enforced.',
  4: undefined,
};

export function ViewAsInspector(): ReactElement {
  const asked = useAsked();
  if (asked) return <Panels {...asked} />;
  return (
    <Section title="Profiles">
      <p className="hint">
        A profile tells a platform what one principal may see and change: the filters and validators of all
        their roles, and the views granted to them.
      </p>
    </Section>
  );
}

function Panels(asked: Asked): ReactElement {
  const model = useModel();
  const { query, permission } = asked;
  const answer = useAnswer('viewAs', { query, permission });
  const principals = useMemo(
    (): Option[] => [
      ...model.users,
      ...outsidersIn(model).flatMap((id) => (byId(model.users, id) ? [] : { id, detail: 'outsider' })),
    ],
    [model],
  );
  const depthNote = DEPTH_NOTES[query.depth ?? 4];
  const subjects = answer.value?.subjects ?? [];
  const named = query.subject === undefined || byId(subjects, query.subject) ? [] : [{ id: query.subject }];
  return (
    <>
      <Section title="View as">
        <div className="pair">
          <PickField
            label="Principal"
            options={principals}
            value={query.principal}
            onPick={(principal) => viewAs({ principal })}
            other={{
              describe: (name) => `The outsider “${name}”`,
              pick: (principal) => viewAs({ principal }),
            }}
          />
          <SelectField
            label="Acting as"
            value={query.subject ?? ''}
            options={[
              ['', 'All that they hold'],
              ...[...subjects, ...named].map((each) => [each.id, label(each)] as const),
            ]}
            onChange={(subject) => viewAs({ subject: subject || undefined })}
          />
          <ClockField />
          <PickField
            label="Place"
            options={[{ id: '', name: 'Not given' }, ...placesIn(model).map((id) => ({ id }))]}
            value={query.place ?? ''}
            onPick={(place) => viewAs({ place: place || undefined })}
            other={{ describe: (name) => `From “${name}”`, pick: (place) => viewAs({ place }) }}
          />
        </div>
        {depthNote && <Note tone="info">{depthNote}</Note>}
      </Section>
      {answer.value && (
        <>
          <TryAction asked={asked} view={answer.value.view} />
          <ProfilePanel asked={asked} answer={answer.value} stale={answer.stale} />
        </>
      )}
    </>
  );
}
