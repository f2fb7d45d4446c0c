import { useMemo, type ReactElement, type ReactNode } from 'react';
import { nodeKey } from '../../model/links';
import { label, listOf } from '../../model/lookup';
import { groupBy } from '../../model/memo';
import { counted, formatNumber } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { Canvas } from '../canvas/Canvas';
import type { DrawnEdge, DrawnNode } from '../canvas/drawing';
import { useModel } from '../state/document';
import { go, useSelection } from '../state/location';
import { KIND_ICONS } from '../ui/icons';
import { Section, ViewFrame } from '../ui/layout';
import { VirtualList } from '../ui/VirtualList';
import { columnX, NODE_SIZE } from './columns';
import { COLUMN_FRAME, Columns, findableIn } from './picture';

const ROW_PITCH = 56;

/** The whole organisation in a few groups to a column. A group lists its members, and a member leads to its own picture. */
export function GroupsPage({ modes }: { modes: ReactNode }): ReactElement {
  const [model, [selected]] = [useModel(), useSelection()];
  const { value, stale } = useAnswer('grouping', undefined);
  const group = value?.groups.find(({ key }) => key === selected);

  const { nodes, edges, bottom } = useMemo(() => {
    const { groups = [], links = [] } = value ?? {};
    const touching = links.filter(({ from, to }) => [from, to].includes(group?.key ?? ''));
    const glow = (lit: boolean): string => (!group ? '' : lit ? 'lit' : 'faded');
    const nodes = [...groupBy(groups, ({ kind }) => kind).values()].flatMap((column) =>
      column.map(({ key, kind, name, members }, row): DrawnNode => {
        const Icon = KIND_ICONS[kind];
        return {
          key,
          name,
          kind: `${kind} group`,
          state: counted(members.length, kind),
          centre: [columnX(kind), 30 + row * ROW_PITCH],
          ...NODE_SIZE,
          className: glow(key === group?.key || touching.some(({ from, to }) => from === key || to === key)),
          content: (
            <div className="org-node bundle" title={name}>
              <Icon size={15} aria-hidden />
              <span>{name}</span>
              <b>{formatNumber(members.length)}</b>
            </div>
          ),
        };
      }),
    );
    const nameOf = (key: string): string =>
      nodes
        .filter((node) => node.key === key)
        .map(({ kind, name }) => `${kind} ${name}`)
        .join();
    const isMinor = ({ from, count }: (typeof links)[number]): boolean =>
      links.some((other) => other.from === from && other.count > 3 * count);
    const edges = links.map((link): DrawnEdge => ({
      ...link,
      key: JSON.stringify([link.from, link.to]),
      description: `${counted(link.count, 'link')} from ${nameOf(link.from)} to ${nameOf(link.to)}`,
      route: 'across',
      head: 'arrow',
      label: touching.includes(link) ? formatNumber(link.count) : undefined,
      className: group ? glow(touching.includes(link)) : isMinor(link) ? 'faded' : '',
    }));
    return { nodes, edges, bottom: Math.max(0, ...nodes.map(({ centre }) => centre[1])) };
  }, [value, group]);

  const inspector =
    group && !stale ? (
      <Section
        title={`${group.name}: ${counted(group.members.length, group.kind)}`}
        icon={KIND_ICONS[group.kind]}
      >
        <div className="members">
          <VirtualList label="Members" items={group.members} rowHeight={32}>
            {(index) => {
              const item = listOf(model, group.kind)[index]!;
              return (
                <button
                  type="button"
                  className="list-row"
                  onClick={() =>
                    go({ tab: 'focus', selection: [nodeKey({ kind: group.kind, id: item.id })] })
                  }
                >
                  <span className="cell">{label(item)}</span>
                </button>
              );
            }}
          </VirtualList>
        </div>
      </Section>
    ) : (
      <Section title="Groups">
        <p className="hint">
          {value?.by === 'name'
            ? 'No position has a department, so the groups go by name, or by a user’s own department.'
            : 'Users go with the department of their first position, and roles and operations with the department that carries them.'}
        </p>
        <p className="hint">
          Select a group to see its members and count its links, or press / to find one node.
        </p>
      </Section>
    );
  return (
    <ViewFrame header={modes} inspector={inspector}>
      <Canvas
        label="Organisation in groups"
        nodes={nodes}
        edges={edges}
        frame={COLUMN_FRAME}
        scene={String(nodes.length)}
        findable={() => findableIn(model)}
        backdrop={<Columns model={model} least={bottom} />}
      />
    </ViewFrame>
  );
}
