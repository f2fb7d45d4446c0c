import { ArrowLeft, Eraser, Plus } from 'lucide-react';
import type { ComponentType, ReactElement, ReactNode } from 'react';
import { constraintTitle } from '../../drawing/constraints';
import { changeDrawing } from '../../model/edits/drawing';
import { partsOf } from '../../model/edits/workflow';
import { byId, label } from '../../model/lookup';
import type { Constraint, Part, PartKind, Workflow } from '../../model/model';
import { edit } from '../state/document';
import { idIn, select, useSelection } from '../state/location';
import { lastingKey } from '../state/renames';
import { Button } from '../ui/Button';
import { DeleteButton, Identity } from '../ui/Identity';
import { Section } from '../ui/layout';
import { onDemand } from '../ui/on-demand';
import { NamePicker } from '../ui/Picker';
import { Completion } from './Completion';
import { CONSTRAINT_KINDS, constraining } from './constraints';
import { partIn } from './editor';
import { addField, FIELD_TYPES, FieldForm } from './FieldForm';

type Form<K extends PartKind> = ComponentType<{ workflow: Workflow; part: Part<K> }>;

const FORMS: { [K in PartKind]: Form<K> } = {
  place: onDemand(async () => (await import('./PartInspector')).PlaceForm),
  transition: onDemand(async () => (await import('./PartInspector')).TransitionForm),
  arc: onDemand(async () => (await import('./PartInspector')).ArcForm),
  constraint: onDemand(async () => (await import('./PartInspector')).ConstraintForm),
  field: FieldForm,
};

/** The selected part's form. With nothing selected, the workflow's own, followed by `children`. */
export function DrawInspector({
  workflow,
  children,
}: {
  workflow: Workflow;
  children: ReactNode;
}): ReactElement {
  const selection = useSelection();
  if (selection.length > 1) return <SeveralSelected workflow={workflow} selection={selection} />;

  const ref = partIn(selection[0]);
  const part = ref && byId(partsOf(workflow, ref.kind), ref.id);
  if (ref && part) {
    const PartForm = FORMS[ref.kind] as Form<PartKind>;
    return (
      <>
        <PartForm key={lastingKey(selection[0]!)} workflow={workflow} part={part} />
        <div className="section">
          <Button icon={ArrowLeft} look="quiet" className="inline" onClick={() => select([])}>
            Back to the workflow
          </Button>
        </div>
      </>
    );
  }

  const row = (key: string, title: string, detail: string): ReactElement => (
    <button key={key} type="button" className="list-row compact" onClick={() => select([key])}>
      <span className="cell">
        <span>{title}</span>
      </span>
      <span className="hint">{detail}</span>
    </button>
  );
  return (
    <>
      <Section title="Workflow" tools={<DeleteButton target={{ kind: 'workflow', id: workflow.id }} />}>
        <Identity kind="workflow" item={workflow} />
      </Section>
      <Section title="Case data">
        {workflow.fields.map((field) =>
          row(`field:${field.id}`, label(field), FIELD_TYPES.find(([type]) => type === field.type)![1]),
        )}
        <NamePicker title="Field name" onName={(name) => addField(workflow, name)}>
          Add field
        </NamePicker>
      </Section>
      <Section title="Constraints">
        {workflow.constraints.map((each) =>
          row(`constraint:${each.id}`, constraintTitle(workflow, each), CONSTRAINT_KINDS[each.kind].name),
        )}
        {workflow.constraints.length === 0 && (
          <p className="hint">
            To say who may share tasks, select two or more, or pick a constraint in the palette and drag
            between them.
          </p>
        )}
      </Section>
      {children}
      {workflow.places.length > 0 && <Completion workflow={workflow} />}
      {!!workflow.drawing?.backdrops.length && (
        <div className="section">
          <Button
            icon={Eraser}
            look="quiet"
            className="inline"
            onClick={() =>
              edit(
                'Remove backdrops',
                changeDrawing(workflow.id, () => ({ backdrops: [], lines: [] })),
              )
            }
          >
            Remove the lanes and frames
          </Button>
        </div>
      )}
    </>
  );
}

function SeveralSelected({
  workflow,
  selection,
}: {
  workflow: Workflow;
  selection: readonly string[];
}): ReactElement {
  const tasks = selection
    .flatMap((key) => idIn(key, 'transition') ?? [])
    .filter((id) => byId(workflow.transitions, id)?.operation !== undefined);
  const constrain = (kind: Constraint['kind']): void => {
    const added = constraining(workflow, kind, tasks);
    edit('Add constraint', added.edit);
    select([added.key]);
  };
  return (
    <Section title={`${selection.length} selected`}>
      <p className="hint">
        {tasks.length > 1 ? `Constrain the ${tasks.length} tasks among them:` : 'Drag to move them together.'}
      </p>
      {tasks.length > 1 &&
        Object.entries(CONSTRAINT_KINDS).map(([kind, { name, about }]) => (
          <Button key={kind} icon={Plus} title={about} onClick={() => constrain(kind as Constraint['kind'])}>
            {name}
          </Button>
        ))}
    </Section>
  );
}
