import {
  ChevronLeft,
  ChevronRight,
  Cog,
  Fingerprint,
  RotateCcw,
  Server,
  ShieldCheck,
  Table2,
  UserRound,
  X,
} from 'lucide-react';
import type { ReactElement } from 'react';
import type { CallStep, Message } from '../../engine/profile/sequence';
import { useShortcuts, type Action } from '../ui/actions';
import { ActionButton } from '../ui/Button';

const PARTIES = [
  ['Principal', UserRound],
  ['Platform', Server],
  ['Identity provider', Fingerprint],
  ['Access control', ShieldCheck],
  ['Handlers', Cog],
  ['View', Table2],
] as const;

/** Sender and receiver, as places in `PARTIES`. */
const ROUTES: Record<Message, [number, number]> = {
  request: [0, 1],
  identify: [1, 2],
  identity: [2, 1],
  ask: [1, 3],
  profile: [3, 1],
  handle: [1, 4],
  combine: [4, 5],
  deliver: [5, 0],
};

interface Props {
  steps: readonly CallStep[];
  current: number;
  onStep: (step: number) => void;
}

/** A sequence diagram with a line for each kind of message. The handlers share one, which shows each in turn. */
export function CallSequence({ steps, current, onStep }: Props): ReactElement {
  const step = steps[current]!;
  const actions: Action[] = [
    { label: 'First step', icon: RotateCcw, disabled: current === 0, run: () => onStep(0) },
    {
      label: 'Previous step',
      icon: ChevronLeft,
      keys: ['ArrowLeft'],
      disabled: current === 0,
      run: () => onStep(current - 1),
    },
    {
      label: 'Next step',
      icon: ChevronRight,
      keys: ['ArrowRight'],
      disabled: current === steps.length - 1,
      run: () => onStep(current + 1),
    },
  ];
  useShortcuts(actions);
  // A denial comes from the platform, since no view was made.
  const routeOf = ({ message, failed }: CallStep): [number, number] =>
    message === 'deliver' && failed ? [1, 0] : ROUTES[message];

  return (
    <section className="card call-sequence" aria-label="Call sequence">
      <div className="call-controls">
        {actions.map((action) => (
          <ActionButton key={action.label} action={action} />
        ))}
        <span className="hint">
          {current + 1} / {steps.length}
        </span>
        <p role="status">{step.text}</p>
      </div>
      <ul className="parties" aria-hidden>
        {PARTIES.map(([name, Icon], index) => (
          <li key={name} className={routeOf(step).includes(index) ? 'active' : undefined}>
            <span>
              <Icon size={13} /> {name}
            </span>
          </li>
        ))}
      </ul>
      <ol className="messages">
        {[...new Set(steps.map(({ message }) => message))].map((message) => {
          const indexes = [...steps.keys()].filter((index) => steps[index]!.message === message);
          const index = indexes.findLast((each) => each <= current) ?? indexes[0]!;
          const { title, failed } = steps[index]!;
          const [from, to] = routeOf(steps[index]!);
          const text =
            indexes.length > 1 ? `${title} (${indexes.indexOf(index) + 1} of ${indexes.length})` : title;
          return (
            <li key={message}>
              <button
                type="button"
                className={`message ${from > to ? 'back' : ''} ${index > current ? 'later' : failed ? 'bad' : ''}`}
                // Lifelines run down the middle of six columns, each two tracks wide.
                style={{ gridColumn: `${2 * Math.min(from, to) + 2} / ${2 * Math.max(from, to) + 2}` }}
                aria-current={index === current ? 'step' : undefined}
                aria-label={`${PARTIES[from]![0]} to ${PARTIES[to]![0]}: ${text}`}
                onClick={() => onStep(index)}
              >
                <span>
                  {failed && index <= current && <X size={12} aria-hidden />}
                  {text}
                </span>
              </button>
            </li>
          );
        })}
      </ol>
    </section>
  );
}
