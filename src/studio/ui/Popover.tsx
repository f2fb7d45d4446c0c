import { cloneElement, useState, type ComponentProps, type ReactElement, type ReactNode } from 'react';
import { onDemand } from './on-demand';

const PopoverPanel = onDemand(async () => (await import('./PopoverPanel')).PopoverPanel, {
  takesFocus: true,
});

export interface PanelProps {
  label: string;
  className: string;
  align?: 'start' | 'end';
  /** The gap between the button and the panel. */
  offset?: number;
  children: ReactNode;
}

interface Props extends PanelProps {
  trigger: ReactElement<ComponentProps<'button'>>;
  open: boolean;
  setOpen: (open: boolean) => void;
}

/** A panel that a button opens beside itself. */
export function Popover({ trigger, open, setOpen, ...panel }: Props): ReactElement {
  const [button, setButton] = useState<HTMLButtonElement | null>(null);
  return (
    <>
      {cloneElement(trigger, {
        ref: setButton,
        'aria-haspopup': 'dialog',
        'aria-expanded': open,
        onClick: () => setOpen(!open),
      })}
      {open && button && <PopoverPanel {...panel} button={button} onClose={() => setOpen(false)} />}
    </>
  );
}
