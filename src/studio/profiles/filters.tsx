import { ArrowDown, ArrowUp } from 'lucide-react';
import type { ReactElement } from 'react';
import { update } from '../../model/edits/entities';
import { chainOf, swapFilters } from '../../model/edits/profiles';
import type { AccessFilter } from '../../model/model';
import { describeConditions, describeHandler, GRANT, placesIn, READ } from '../../model/profiles';
import { patched } from '../../model/references';
import { ConditionField } from '../conditions/ConditionField';
import { unlessTrivial } from '../conditions/rules';
import { RuleList } from '../policy/RuleList';
import { edit, useModel } from '../state/document';
import { lastingKey } from '../state/renames';
import { useSelected } from '../state/selected';
import { Button } from '../ui/Button';
import { CheckField, TextField } from '../ui/fields';
import { DeleteButton } from '../ui/Identity';
import { Section } from '../ui/layout';
import { ChipsField, listBinding, PickField } from '../ui/Picker';
import {
  asOptions,
  HandlerFields,
  HandlerRow,
  missingEnds,
  permissionOptions,
  PrincipalFields,
} from './handler-fields';

type Change = (patch: Partial<AccessFilter>) => void;

export function FiltersPage(): ReactElement {
  const [model, selected] = [useModel(), useSelected('filter')];
  const make = (id: string): AccessFilter => ({
    id,
    role: selected?.role ?? model.roles[0]!.id,
    resource: selected?.resource ?? model.resources[0]!.id,
    permission: selected?.permission ?? READ,
    handler: 'allow',
    parameters: {},
    places: [],
  });
  return (
    <RuleList
      kind="filter"
      title="Access filters"
      about="A role’s filters for one resource and permission make one view. With none, it has no view."
      empty="No filters yet, so nobody has a view of anything."
      rowHeight={56}
      make={missingEnds(model) ?? make}
    >
      {(filter) => (
        <HandlerRow
          item={filter}
          text={[describeHandler('filter', filter), ...describeConditions(filter)].join(', ')}
        />
      )}
    </RuleList>
  );
}

export function FilterInspector(): ReactElement {
  const filter = useSelected('filter');
  if (filter) return <FilterForm key={lastingKey(`filter:${filter.id}`)} filter={filter} />;
  return (
    <Section title="Access filters">
      <p className="hint">
        A filter names the handler that a platform applies: hide columns, mask values, filter rows or make
        them read only. Someone with several roles gets the union of their views. Select a filter to edit it.
      </p>
    </Section>
  );
}

function FilterForm({ filter }: { filter: AccessFilter }): ReactElement {
  const model = useModel();
  const { id, among } = filter;
  const change: Change = (patch) => edit('Edit filter', update('filter', id, patch));
  const permit = (permission: string): void =>
    change({ permission, among: permission === GRANT ? among : undefined });
  const chain = chainOf(model, filter);
  const place = chain.indexOf(filter);
  const move = (other: AccessFilter | undefined) => () =>
    other && edit('Reorder filters', swapFilters(id, other.id));
  return (
    <>
      <Section title="Access filter" tools={<DeleteButton target={{ kind: 'filter', id }} />}>
        <HandlerFields kind="filter" item={filter} onChange={change}>
          <PickField
            label="Permission"
            options={permissionOptions(model)}
            value={filter.permission}
            onPick={permit}
            other={{ describe: (name) => `New permission “${name}”`, pick: permit }}
          />
        </HandlerFields>
        {chain.length > 1 && (
          <div className="row">
            <span className="hint spacer">
              Handler {place + 1} of {chain.length} in this view
            </span>
            <Button
              icon={ArrowUp}
              label="Apply earlier"
              disabled={place === 0}
              onClick={move(chain[place - 1])}
            />
            <Button
              icon={ArrowDown}
              label="Apply later"
              disabled={place === chain.length - 1}
              onClick={move(chain[place + 1])}
            />
          </div>
        )}
      </Section>
      {(filter.permission === GRANT || among) && (
        <Section title="Granting">
          <p className="hint">
            Holders may grant their views of this resource. This handler narrows all that they grant.
          </p>
          <CheckField
            label="Only to certain principals"
            checked={!!among}
            onChange={(limited) => change({ among: limited ? { users: [], outsiders: [] } : undefined })}
          />
          {among && <PrincipalFields value={among} onChange={(next) => change({ among: next })} />}
        </Section>
      )}
      <Conditions filter={filter} change={change} />
    </>
  );
}

/** "8", "8:30" and "08.30" as a filter stores them. */
function parseClock(text: string): string | undefined {
  const [, hour, minute = '00'] = /^([01]?\d|2[0-3])(?:[:.]([0-5]\d))?$/.exec(text.trim()) ?? [];
  return hour && `${hour.padStart(2, '0')}:${minute}`;
}

function Conditions({
  filter: { hours, places, condition },
  change,
}: {
  filter: AccessFilter;
  change: Change;
}): ReactElement {
  const model = useModel();
  const placeBinding = listBinding(places, (next) => change({ places: next }));
  return (
    <Section title="The whole view opens only">
      <CheckField
        label="At certain hours"
        checked={!!hours}
        onChange={(limited) => change({ hours: limited ? { from: '08:00', to: '17:00' } : undefined })}
      />
      {hours && (
        <div className="row hours">
          {(['from', 'to'] as const).map((end) => (
            <TextField
              key={end}
              label={end === 'from' ? 'From' : 'To'}
              value={hours[end]}
              check={(text) => (parseClock(text) ? undefined : 'Write it as 08:00.')}
              onCommit={(text) => change({ hours: { ...hours, [end]: parseClock(text)! } })}
            />
          ))}
          <TextField
            label="Time zone"
            placeholder="UTC"
            value={hours.zone ?? ''}
            onCommit={(zone) => change({ hours: patched(hours, { zone: zone.trim() || undefined }) })}
          />
        </div>
      )}
      <ChipsField
        free
        label="In these places"
        empty="Anywhere"
        options={asOptions(placesIn(model))}
        other={{ describe: (name) => `New place “${name}”`, pick: placeBinding.onPick }}
        {...placeBinding}
      />
      <ConditionField
        label="Condition"
        source={condition ?? ''}
        setting={{ kind: 'profile' }}
        onCommit={(source) => change({ condition: unlessTrivial(source) })}
      />
    </Section>
  );
}
