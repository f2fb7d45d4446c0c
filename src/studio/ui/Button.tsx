import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactElement } from 'react';
import { showKeys, type Action } from './actions';

type Look = 'plain' | 'primary' | 'quiet' | 'danger';

interface Props extends ComponentProps<'button'> {
  icon?: LucideIcon;
  look?: Look;
  /** For a button that shows only its icon. */
  label?: string;
}

export function Button({ icon: Icon, look, label, children, className = '', ...rest }: Props): ReactElement {
  const shape = children === undefined ? `icon-only ${look ?? 'quiet'}` : (look ?? 'plain');
  return (
    <button
      type="button"
      className={`button ${shape} ${className}`}
      aria-label={label}
      title={label}
      {...rest}
    >
      {Icon && <Icon size={16} aria-hidden />}
      {children}
    </button>
  );
}

export function ActionButton({
  action,
  text,
  look,
}: {
  action: Action;
  text?: boolean;
  look?: Look;
}): ReactElement {
  const { label, icon, keys, disabled, run } = action;
  const title = keys?.[0] ? `${label} (${showKeys(keys[0])})` : label;
  return (
    <Button
      icon={icon}
      look={look}
      label={text ? undefined : label}
      title={title}
      disabled={disabled}
      onClick={() => run()}
    >
      {text ? label : undefined}
    </Button>
  );
}
