import type { ReactElement } from 'react';
import { LAYER_NAMES, LAYERS } from '../../model/layers';
import { ProfilesPage } from '../profiles/ProfilesPage';
import { go, useDepth, useLocation } from '../state/location';
import { LayerBadge } from '../ui/LayerBadge';
import { Note, ViewFrame } from '../ui/layout';
import { Segmented } from '../ui/Segmented';
import { XacmlPage } from '../xacml/XacmlPage';
import { AccessListInspector, AccessListPage } from './access-list';
import { RegulationInspector, RegulationsPage } from './regulations';
import { RolesInspector, RolesPage } from './roles';
import { SystemAccessPage } from './system-access';

const PAGES = { 1: SystemAccessPage, 2: AccessListPage, 3: RolesPage, 4: RegulationsPage };
const INSPECTORS = { 1: undefined, 2: AccessListInspector, 3: RolesInspector, 4: RegulationInspector };

/** Their own parts are tabs such as "profiles/grants". */
const OTHERS = [
  { value: 'profiles', content: 'Profiles', Page: ProfilesPage },
  { value: 'xacml', content: 'XACML', Page: XacmlPage },
];

export function PolicyView(): ReactElement {
  const [tab, depth] = [useLocation((location) => location.tab), useDepth()];
  const layer = LAYERS.find((each) => String(each) === tab) ?? 1;
  const [Page, Inspector] = [PAGES[layer], INSPECTORS[layer]];
  const other = OTHERS.find(({ value }) => tab === value || tab.startsWith(`${value}/`));
  const layers = LAYERS.map((each) => ({
    value: String(each),
    label: LAYER_NAMES[each],
    content: (
      <>
        <LayerBadge layer={each} off={each > depth} />
        {LAYER_NAMES[each]}
      </>
    ),
  }));
  const tabs = (
    <Segmented
      className="tabs"
      label="Layer"
      value={other?.value ?? String(layer)}
      options={[...layers, ...OTHERS]}
      onChange={(next) => go({ tab: next, selection: [] })}
    />
  );
  if (other) return <other.Page tabs={tabs} />;
  return (
    <ViewFrame wideInspector header={tabs} inspector={Inspector && <Inspector />}>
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
