import { Trash2 } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { removeParts } from '../../model/edits/workflow';
import { nodeKey } from '../../model/links';
import type { PartKind, Ref, Workflow } from '../../model/model';
import { capitalised } from '../../model/words';
import { deleting } from '../state/deleting';
import { Button } from '../ui/Button';
import { Section } from '../ui/layout';

export function PartSection({
  workflow,
  target,
  title,
  children,
}: {
  workflow: Workflow;
  target: Ref<PartKind>;
  title?: string;
  children: ReactNode;
}): ReactElement {
  const label = `Delete ${target.kind}`;
  const remove = (
    <Button
      icon={Trash2}
      label={label}
      onClick={() => deleting(label, [nodeKey(target)], removeParts(workflow.id, [target]))}
    />
  );
  return (
    <Section title={title ?? capitalised(target.kind)} tools={remove}>
      {children}
    </Section>
  );
}
