import { Popover } from 'radix-ui';
import { useMemo, type ReactElement } from 'react';
import type { PanelProps } from './Popover';

interface Props extends PanelProps {
  button: HTMLElement;
  onClose: () => void;
}

export function PopoverPanel({
  button,
  onClose,
  label,
  className,
  align = 'start',
  offset = 4,
  children,
}: Props): ReactElement {
  const anchor = useMemo(() => ({ current: button }), [button]);
  // This runs a moment after the panel has closed. By then the focus may have been put somewhere on purpose.
  const returnFocus = (event: Event): void => {
    event.preventDefault();
    if (document.activeElement === document.body) button.focus({ preventScroll: true });
  };
  return (
    <Popover.Root open onOpenChange={onClose}>
      <Popover.Anchor virtualRef={anchor} />
      <Popover.Portal container={button.closest('dialog') ?? undefined}>
        <Popover.Content
          className={`popover ${className}`}
          aria-label={label}
          align={align}
          sideOffset={offset}
          collisionPadding={8}
          onCloseAutoFocus={returnFocus}
          // The button closes it by its own click.
          onInteractOutside={(event) => button.contains(event.target as Node) && event.preventDefault()}
        >
          {children}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
