import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { replace } from '../../model/edits/entities';
import { LIMITS } from '../../model/limits';
import { label, nameIn } from '../../model/lookup';
import type { Workflow } from '../../model/model';
import { patched } from '../../model/references';
import { listed } from '../../model/words';
import { edit } from '../state/document';
import { Button } from '../ui/Button';
import { WholeNumberField } from '../ui/fields';
import { Section } from '../ui/layout';
import { Picker } from '../ui/Picker';

type Marking = NonNullable<Workflow['finalMarkings']>[number];

function describeCompletion({ finalMarkings = [], places }: Workflow): string {
  if (finalMarkings.length > 0)
    return `A case is complete in exactly ${finalMarkings.length > 1 ? 'one of these markings' : 'this marking'}.`;
  const ends = places.filter(({ end }) => end).map((place) => `“${label(place)}”`);
  return ends.length > 0
    ? `A case is complete once all its tokens are in end places: ${listed(ends, 'and', 3)}.`
    : 'A case is complete when its one token lies in a place that no arc leaves. To say otherwise, mark end places or add a final marking.';
}

/** Says when a case is complete, and edits the final markings. */
export function Completion({ workflow }: { workflow: Workflow }): ReactElement {
  const { places, finalMarkings: markings = [] } = workflow;
  const set = (next: Marking[]): void => {
    const kept = next.filter((marking) => marking.length > 0);
    edit(
      'Edit final markings',
      replace('workflow', workflow.id, (each) =>
        patched(each, { finalMarkings: kept.length > 0 ? kept : undefined }),
      ),
    );
  };
  const adder = (text: string, index: number): ReactElement => {
    const marking = markings[index] ?? [];
    return (
      <Picker
        title="Place"
        options={places.filter(({ id }) => !marking.some(({ place }) => place === id))}
        onPick={(place) => set(markings.toSpliced(index, 1, [...marking, { place, tokens: 1 }]))}
      >
        <Button icon={Plus} look="quiet" className="inline">
          {text}
        </Button>
      </Picker>
    );
  };
  return (
    <Section title="Completion">
      <p className="hint">{describeCompletion(workflow)}</p>
      {markings.map((marking, index) => (
        <div key={index} className="effect" role="group" aria-label={`Final marking ${index + 1}`}>
          {marking.map(({ place, tokens }, entry) => (
            <div key={place} className="removable">
              <WholeNumberField
                label={`Tokens in ${nameIn(places, place)}`}
                min={1}
                max={LIMITS.tokens}
                value={tokens}
                onCommit={(count) => set(markings.with(index, marking.with(entry, { place, tokens: count })))}
              />
              <Button
                icon={X}
                label={`Remove ${nameIn(places, place)}`}
                onClick={() => set(markings.with(index, marking.toSpliced(entry, 1)))}
              />
            </div>
          ))}
          {adder('Add a place to it', index)}
        </div>
      ))}
      {adder('Add final marking', markings.length)}
    </Section>
  );
}
