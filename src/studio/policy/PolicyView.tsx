import type { ReactElement } from 'react';
import { LAYER_NAMES, LAYERS } from '../../model/layers';
import { go, useDepth, useLocation } from '../state/location';
import { LayerBadge } from '../ui/LayerBadge';
import { Note, ViewFrame } from '../ui/layout';
import { Segmented } from '../ui/Segmented';
import { AccessListInspector, AccessListPage } from './access-list';
import { RegulationInspector, RegulationsPage } from './regulations';
import { RolesInspector, RolesPage } from './roles';
import { SystemAccessPage } from './system-access';

const PAGES = { 1: SystemAccessPage, 2: AccessListPage, 3: RolesPage, 4: RegulationsPage };
const INSPECTORS = { 1: undefined, 2: AccessListInspector, 3: RolesInspector, 4: RegulationInspector };

export function PolicyView(): ReactElement {
  const [tab, depth] = [useLocation((location) => location.tab), useDepth()];
  const layer = LAYERS.find((each) => String(each) === tab) ?? 1;
  const [Page, Inspector] = [PAGES[layer], INSPECTORS[layer]];
  const tabs = LAYERS.map((each) => ({
    value: each,
    label: LAYER_NAMES[each],
    content: (
      <>
        <LayerBadge layer={each} off={each > depth} />
        {LAYER_NAMES[each]}
      </>
    ),
  }));
  return (
    <ViewFrame
      wideInspector
      header={
        <Segmented
          className="tabs"
          label="Layer"
          value={layer}
          options={tabs}
          onChange={(next) => go({ tab: String(next), selection: [] })}
        />
      }
      inspector={Inspector && <Inspector />}
    >
      <div className="page">
        {layer > depth && (
          <Note tone="info">
            This layer is not enforced at depth {depth}. Move the depth switch to {layer} to apply it.
          </Note>
        )}
        <Page />
      </div>
    </ViewFrame>
  );
}
