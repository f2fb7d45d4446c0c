import { Check, CircleHelp, Minus, Scale } from 'lucide-react';
import { useState, type ReactElement, type ReactNode } from 'react';
import type { Access } from '../../engine/decision/effective';
import { nameOf } from '../../model/lookup';
import { counted } from '../../model/words';
import type { AnswerOf } from '../../worker/protocol';
import { changeRequest } from '../decide/request';
import { useAnswer } from '../asking/answers';
import { useClock } from '../state/clock';
import { useModel } from '../state/document';
import { go, useDepth } from '../state/location';
import { Button } from '../ui/Button';
import { PathLine, TraceList } from '../ui/DecisionParts';
import { Note, Section, ViewFrame } from '../ui/layout';
import { ClockField } from '../ui/request-fields';
import { selectCell, useAddress } from './address';
import { Grid, type Address } from './Grid';
import { useMatrixLayout } from './layout';
import { MatrixTools } from './MatrixTools';
import { RevokeButton } from './Revoke';

const GLYPHS = { permitted: Check, conditional: CircleHelp, denied: Minus };
const RANKS = { denied: 0, conditional: 1, permitted: 2 };
const MEANINGS = {
  permitted: 'Permitted',
  conditional: 'Conditional: depends on the case data',
  denied: 'Denied',
};

type Snapshot = AnswerOf<'effectiveCells'>;

/** The cells as they were before the depth switch last moved, until anything else changes. */
function useBeforeSwitch(now: Snapshot | undefined): Snapshot | undefined {
  const [seen, setSeen] = useState<{ now?: Snapshot; before?: Snapshot }>({});
  if (now !== seen.now) setSeen({ now, before: seen.now?.depth === now?.depth ? undefined : seen.now });
  return seen.before;
}

export function EffectiveMatrix({ tabs }: { tabs: ReactNode }): ReactElement {
  const [layout, depth, at] = [useMatrixLayout('T'), useDepth(), useClock()];
  const { rows: users, columns: operations } = layout;
  const address = useAddress(users, operations);
  const { value, stale } = useAnswer('effectiveCells', { ...layout.wanted, at, depth });
  const before = useBeforeSwitch(value);
  const shift = (user: string, operation: string, access: Access): number =>
    Math.sign(RANKS[access] - RANKS[before?.cells.get(user)?.get(operation) ?? access]);
  const shifts = [...(value?.cells ?? [])].flatMap(([user, row]) =>
    [...row].map(([operation, access]) => shift(user, operation, access)),
  );

  const inspector = (
    <>
      <Section title={`Effective access at depth ${depth}`}>
        <p className="hint">
          What each user can do once logged in, by all the enforced layers, outside any workflow. Move the
          depth switch to see what each layer changes.
        </p>
        <ul className="legend">
          {(['permitted', 'conditional', 'denied'] as const).map((access) => {
            const Glyph = GLYPHS[access];
            return (
              <li key={access}>
                <span className={`access ${access}`}>
                  <Glyph size={14} aria-hidden />
                </span>
                {MEANINGS[access]}
              </li>
            );
          })}
        </ul>
        <ClockField />
        {before && value && (
          <Note tone="info">
            From depth {before.depth} to {value.depth},{' '}
            {counted(shifts.filter((sign) => sign < 0).length, 'cell')} narrowed (▾) and{' '}
            {shifts.filter((sign) => sign > 0).length} widened (▴)
            {shifts.length < users.length * operations.length && ' round this part of the matrix'}.
          </Note>
        )}
      </Section>
      {address && <CellDecision address={address} />}
    </>
  );
  return (
    <ViewFrame header={tabs} inspector={inspector}>
      <MatrixTools choice={{ matrix: 'effective', at, depth }} layout={layout} />
      <Grid
        label="Effective access"
        layout={layout}
        current={address}
        busy={stale}
        onMove={(to) => selectCell(to, 'replace')}
        onActivate={selectCell}
        cell={(user, operation) => {
          const access = value?.cells.get(user)?.get(operation);
          if (!access) return undefined;
          const [Glyph, sign] = [GLYPHS[access], shift(user, operation, access)];
          const content = (
            <span
              key={sign && value!.depth}
              className={sign === 0 ? 'glyph' : `glyph changed ${sign > 0 ? 'widened' : 'narrowed'}`}
            >
              <Glyph size={15} aria-hidden />
            </span>
          );
          return { content, text: access, className: `access ${access}` };
        }}
      />
    </ViewFrame>
  );
}

function CellDecision({ address: [user, operation] }: { address: Address }): ReactElement {
  const [model, depth, at] = [useModel(), useDepth(), useClock()];
  const { value, stale } = useAnswer('effectiveCell', { user, operation, at, depth });
  const open = (): void => {
    changeRequest({ user, operation, credentials: { kind: 'valid' } });
    go({ view: 'decide', tab: '', selection: [] });
  };
  const unmet = value?.decision.trace.flatMap(({ checks }) => checks).find(({ failure }) => failure);
  return (
    <Section title={`${nameOf(model, 'user', user)} → ${nameOf(model, 'operation', operation)}`}>
      {value?.access === 'conditional' ? (
        <Note tone="unsure" stale={stale}>
          Conditional: it depends on “{unmet?.name}”, which needs <code>{unmet?.failure?.clause}</code>.
        </Note>
      ) : (
        value && (
          <div aria-busy={stale}>
            <TraceList decision={value.decision} />
          </div>
        )
      )}
      {value?.decision.executionType === 'delegated' && (
        <p className="hint">{nameOf(model, 'user', user)} has it by delegation, along this path:</p>
      )}
      {value && value.decision.path.length > 0 && <PathLine path={value.decision.path} />}
      <Button icon={Scale} onClick={open}>
        Open in Decide
      </Button>
      {depth >= 3 && value && value.access !== 'denied' && <RevokeButton user={user} operation={operation} />}
    </Section>
  );
}
