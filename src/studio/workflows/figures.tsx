import {
  Asterisk,
  ChevronsUp,
  Circle,
  Clock,
  Cog,
  Hand,
  List,
  Mail,
  ArrowBigRight,
  Pentagon,
  Plus,
  Rewind,
  ScrollText,
  Send,
  SquarePlus,
  Table,
  Triangle,
  User,
  X,
  Zap,
  type LucideIcon,
} from 'lucide-react';
import type { ReactElement } from 'react';
import { isGateway, type NodeLook } from '../../model/looks';

const ICONS: Record<NonNullable<NodeLook['icon']>, LucideIcon> = {
  user: User,
  manual: Hand,
  service: Cog,
  script: ScrollText,
  rule: Table,
  send: Send,
  subprocess: SquarePlus,
  message: Mail,
  timer: Clock,
  signal: Triangle,
  conditional: List,
  error: Zap,
  escalation: ChevronsUp,
  cancel: X,
  compensate: Rewind,
  link: ArrowBigRight,
  terminate: Circle,
};

const GATEWAYS: Partial<Record<NodeLook['shape'], LucideIcon>> = {
  exclusive: X,
  parallel: Plus,
  inclusive: Circle,
  complex: Asterisk,
  'event-based': Pentagon,
};

/** The sign by which BPMN tells one kind of task, event or gateway from another. */
export function Sign({ look: { shape, icon } }: { look: NodeLook }): ReactElement | null {
  const Icon = GATEWAYS[shape] ?? (icon && ICONS[icon]);
  if (!Icon) return null;
  const size = isGateway(shape) ? 22 : shape === 'task' ? 13 : 17;
  return (
    <Icon className={`sign ${icon ?? ''}`} size={size} strokeWidth={isGateway(shape) ? 2.6 : 2} aria-hidden />
  );
}

/** The classes that give a node the outline of its look. */
export function figureClasses({ shape, dashed }: NodeLook): string {
  return `figure as-${isGateway(shape) ? 'gateway' : shape} ${dashed ? 'dashed' : ''}`;
}

/** A node's name, beneath it or where its author put it. */
export function Caption({
  look,
  children,
}: {
  look: NodeLook | undefined;
  children: string;
}): ReactElement | null {
  if (look?.label === false) return null;
  const [x, y] = look?.label ?? [];
  return (
    <span
      className={look?.label ? 'beneath placed' : 'beneath'}
      style={look?.label && { left: `calc(50% + ${x}px)`, top: `calc(50% + ${y}px)` }}
    >
      {children}
    </span>
  );
}
