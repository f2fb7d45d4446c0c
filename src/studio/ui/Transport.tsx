import { SkipBack, StepBack, StepForward } from 'lucide-react';
import type { ReactElement } from 'react';
import { useShortcuts, type Action } from './actions';
import { ActionButton } from './Button';

interface Props {
  cursor: number;
  seek: (cursor: number) => void;
  /** Plays or pauses. */
  toggle: Omit<Action, 'keys'>;
  /** Absent at the end of the run. */
  advance: (() => void) | undefined;
  more?: Action[];
}

/** The buttons and keys that move through a run. */
export function Transport({ cursor, seek, toggle, advance, more = [] }: Props): ReactElement {
  const [disabled, main] = [cursor === 0, { ...toggle, keys: ['Space'] }];
  const actions: Action[] = [
    { label: 'Back to the start', icon: SkipBack, keys: ['Home'], disabled, run: () => seek(0) },
    { label: 'Step back', icon: StepBack, keys: ['ArrowLeft'], disabled, run: () => seek(cursor - 1) },
    main,
    {
      label: 'Step forward',
      icon: StepForward,
      keys: ['ArrowRight'],
      disabled: !advance,
      run: () => advance?.(),
    },
    ...more,
  ];
  useShortcuts(actions);
  return (
    <>
      {actions.map((action, index) => (
        <ActionButton key={index} action={action} look={action === main ? 'primary' : undefined} />
      ))}
    </>
  );
}
