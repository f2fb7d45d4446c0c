import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { arcEnds, netNodeKind, netNodeName, type NetNodeKind } from '../../model/arcs';
import { changeNodeId, namingNode, replacePart, updatePart } from '../../model/edits/workflow';
import type { Edit } from '../../model/history';
import { LIMITS } from '../../model/limits';
import { byId } from '../../model/lookup';
import type { Arc, Constraint, Named, Place, Transition, Workflow } from '../../model/model';
import { initialTokens } from '../../model/workflow-ends';
import { ConditionField } from '../conditions/ConditionField';
import { unlessTrivial } from '../conditions/rules';
import { edit, useModel } from '../state/document';
import { Button } from '../ui/Button';
import { creatable } from '../ui/create';
import { CheckField, SelectField, TextField, WholeNumberField } from '../ui/fields';
import { IdentityFields } from '../ui/Identity';
import { Note } from '../ui/layout';
import { ChipsField, listBinding, PickField } from '../ui/Picker';
import { CONSTRAINT_KINDS, constraintOf } from './constraints';
import { EffectList } from './EffectList';
import { PartSection } from './PartSection';

interface Props<Part> {
  workflow: Workflow;
  part: Part;
}

function NodeIdentity({ workflow, part, kind }: Props<Named> & { kind: NetNodeKind }): ReactElement {
  const ref = { kind, id: part.id };
  return (
    <IdentityFields
      item={part}
      isTaken={(id) => !!netNodeKind(workflow, id)}
      onName={(name) => edit('Rename', namingNode(workflow, ref, name).edit)}
      onId={(id) => edit('Change id', changeNodeId(workflow.id, ref, id))}
    />
  );
}

export function PlaceForm({ workflow, part }: Props<Place>): ReactElement {
  return (
    <PartSection workflow={workflow} target={{ kind: 'place', id: part.id }}>
      <NodeIdentity workflow={workflow} part={part} kind="place" />
      <WholeNumberField
        label="Tokens at the start"
        hint={
          initialTokens(workflow).get(part.id) === part.tokens
            ? undefined
            : 'No place has a token, so a case starts with one here.'
        }
        min={0}
        max={LIMITS.tokens}
        value={part.tokens}
        onCommit={(tokens) => edit('Set tokens', updatePart(workflow.id, 'place', part.id, { tokens }))}
      />
      <CheckField
        label="End place"
        hint={
          workflow.finalMarkings?.length
            ? 'The final markings of this workflow overrule end places.'
            : 'A case is complete once all its tokens are in end places.'
        }
        checked={!!part.end}
        onChange={(end) =>
          edit('Edit place', updatePart(workflow.id, 'place', part.id, { end: end || undefined }))
        }
      />
    </PartSection>
  );
}

export function TransitionForm({ workflow, part }: Props<Transition>): ReactElement {
  const { operations } = useModel();
  const patch = (change: Partial<Transition>): Edit => updatePart(workflow.id, 'transition', part.id, change);
  const isTask = part.operation !== undefined;
  return (
    <PartSection
      workflow={workflow}
      target={{ kind: 'transition', id: part.id }}
      title={isTask ? 'Task' : 'Transition'}
    >
      {part.unsupported !== undefined && (
        <Note tone="warning">
          <p>
            <b>Only approximated.</b> {part.unsupported} A verdict that depends on it is unknown.
          </p>
          <Button onClick={() => edit('Accept approximation', patch({ unsupported: undefined }))}>
            Accept it as drawn
          </Button>
        </Note>
      )}
      <NodeIdentity workflow={workflow} part={part} kind="transition" />
      <div className="removable">
        <PickField
          label="Operation"
          placeholder="None: anyone can fire it"
          options={operations}
          value={part.operation}
          onPick={(operation) => edit('Bind task', patch({ operation }))}
          other={creatable('operation', (operation) => patch({ operation }))}
        />
        {isTask && (
          <Button
            icon={X}
            label="Unbind the operation"
            onClick={() => edit('Unbind task', patch({ operation: undefined }))}
          />
        )}
      </div>
      <p className="hint">
        A transition bound to an operation is a task. It fires only if the engine permits its actor.
      </p>
      {isTask && (
        <TextField
          label="Logged as"
          placeholder={part.operation}
          value={part.action ?? ''}
          onCommit={(text) => edit('Edit task', patch({ action: text.trim() || undefined }))}
        />
      )}
      <EffectList
        workflow={workflow}
        effects={part.effects ?? []}
        onChange={(effects) =>
          edit('Edit effects', patch({ effects: effects.length > 0 ? effects : undefined }))
        }
      />
      <ConditionField
        label="Guard"
        source={part.guard ?? ''}
        setting={{ kind: 'guard', workflow: workflow.id }}
        onCommit={(guard) => edit('Edit guard', patch({ guard: unlessTrivial(guard) }))}
      />
      <CheckField
        label="Only routes tokens"
        hint="As a gateway or an event does. With end places, it is no fault if it never fires."
        checked={!!part.silent}
        onChange={(silent) => edit('Edit transition', patch({ silent: silent || undefined }))}
      />
      <TextField
        multiline
        label="Only an approximation, because"
        placeholder="Leave empty if it is exact"
        value={part.unsupported ?? ''}
        onCommit={(text) => edit('Edit transition', patch({ unsupported: text.trim() || undefined }))}
      />
    </PartSection>
  );
}

const ARC_KINDS = [
  ['input', 'Ordinary: takes tokens'],
  ['inhibitor', 'Inhibitor: needs fewer tokens than its weight'],
  ['reset', 'Reset: empties the place'],
] as const;

export function ArcForm({ workflow, part }: Props<Arc>): ReactElement {
  const change = (patch: Partial<Arc>): void =>
    edit('Edit arc', updatePart(workflow.id, 'arc', part.id, patch));
  const { from, to } = arcEnds(part);
  return (
    <PartSection workflow={workflow} target={{ kind: 'arc', id: part.id }}>
      <p>
        From <b>{netNodeName(workflow, from)}</b> to <b>{netNodeName(workflow, to)}</b>
      </p>
      {part.kind !== 'output' && (
        <SelectField
          label="Kind"
          value={part.kind}
          options={ARC_KINDS}
          onChange={(kind) => change({ kind })}
        />
      )}
      {part.kind !== 'reset' && (
        <WholeNumberField
          label="Weight"
          min={1}
          max={LIMITS.tokens}
          value={part.weight}
          onCommit={(weight) => change({ weight })}
        />
      )}
    </PartSection>
  );
}

export function ConstraintForm({ workflow, part }: Props<Constraint>): ReactElement {
  const { users } = useModel();
  const set = (next: Constraint): void =>
    edit(
      'Edit constraint',
      replacePart(workflow.id, 'constraint', part.id, () => next),
    );
  const kinds = Object.entries(CONSTRAINT_KINDS).map(
    ([kind, { name }]) => [kind as Constraint['kind'], name] as const,
  );
  return (
    <PartSection workflow={workflow} target={{ kind: 'constraint', id: part.id }}>
      <TextField
        label="Name"
        value={part.name ?? ''}
        placeholder={part.id}
        onCommit={(name) =>
          edit('Rename', updatePart(workflow.id, 'constraint', part.id, { name: name.trim() || undefined }))
        }
      />
      <SelectField
        label="Kind"
        hint={CONSTRAINT_KINDS[part.kind].about}
        value={part.kind}
        options={kinds}
        onChange={(kind) => set(constraintOf(kind, part))}
      />
      <ChipsField
        label="Tasks"
        options={workflow.transitions}
        refusal={(id) =>
          byId(workflow.transitions, id)?.operation === undefined ? 'Not bound to an operation' : undefined
        }
        {...listBinding(part.tasks, (tasks) => set({ ...part, tasks }))}
      />
      {part.kind === 'at-most' && (
        <WholeNumberField
          label="People at most"
          min={1}
          max={LIMITS.users}
          value={part.users}
          onCommit={(most) => set({ ...part, users: most })}
        />
      )}
      {part.kind === 'one-team' && (
        <>
          {part.teams.map((team, index) => (
            <div key={index} className="removable">
              <ChipsField
                label={`Team ${index + 1}`}
                options={users}
                {...listBinding(team, (ids) => set({ ...part, teams: part.teams.with(index, ids) }))}
              />
              <Button
                icon={X}
                label={`Remove team ${index + 1}`}
                onClick={() => set({ ...part, teams: part.teams.toSpliced(index, 1) })}
              />
            </div>
          ))}
          <Button
            icon={Plus}
            look="quiet"
            className="inline"
            onClick={() => set({ ...part, teams: [...part.teams, []] })}
          >
            Add team
          </Button>
        </>
      )}
    </PartSection>
  );
}
