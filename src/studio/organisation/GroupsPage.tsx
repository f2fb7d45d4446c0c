import { useMemo, type ReactElement, type ReactNode } from 'react';
import { bandsOf, groupsPicture } from '../../drawing/organisation';
import { nodeKey } from '../../model/links';
import { label, listOf } from '../../model/lookup';
import { counted } from '../../model/words';
import { useAnswer } from '../asking/answers';
import { Canvas } from '../canvas/Canvas';
import { useModel } from '../state/document';
import { go, useSelection } from '../state/location';
import { KIND_ICONS } from '../ui/icons';
import { Section, ViewFrame } from '../ui/layout';
import { VirtualList } from '../ui/VirtualList';
import { COLUMN_FRAME, columnsBackdrop, findableIn, withContent } from './picture';

/** The whole organisation in a few groups to a column. A group lists its members, and a member leads to its own picture. */
export function GroupsPage({ modes }: { modes: ReactNode }): ReactElement {
  const [model, [selected]] = [useModel(), useSelection()];
  const { value, stale } = useAnswer('grouping', undefined);
  const group = value?.groups.find(({ key }) => key === selected);

  const { nodes, edges } = useMemo(
    () => withContent(groupsPicture(value ?? { groups: [], links: [] }, group?.key)),
    [value, group],
  );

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
        {...columnsBackdrop(bandsOf(model, nodes))}
      />
    </ViewFrame>
  );
}
