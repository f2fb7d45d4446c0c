import type { ReactElement } from 'react';
import { go, useLocation } from '../state/location';
import { ViewFrame } from '../ui/layout';
import { Segmented } from '../ui/Segmented';
import { FilterInspector, FiltersPage } from './filters';
import { GrantInspector, GrantsPage } from './grants';
import { ResourceInspector, ResourcesPage } from './resources';
import { ValidatorInspector, ValidatorsPage } from './validators';
import { ViewAsInspector } from './ViewAsInspector';
import { ViewAsPage } from './ViewAsPage';

const PARTS = [
  { value: 'profiles', content: 'View as', Page: ViewAsPage, Inspector: ViewAsInspector },
  { value: 'profiles/resources', content: 'Resources', Page: ResourcesPage, Inspector: ResourceInspector },
  { value: 'profiles/filters', content: 'Filters', Page: FiltersPage, Inspector: FilterInspector },
  {
    value: 'profiles/validators',
    content: 'Validators',
    Page: ValidatorsPage,
    Inspector: ValidatorInspector,
  },
  { value: 'profiles/grants', content: 'Grants', Page: GrantsPage, Inspector: GrantInspector },
];

export function ProfilesPage({ tabs }: { tabs: ReactElement }): ReactElement {
  const tab = useLocation((location) => location.tab);
  const { value, Page, Inspector } = PARTS.find((part) => part.value === tab) ?? PARTS[0]!;
  return (
    <ViewFrame wideInspector header={tabs} inspector={<Inspector />}>
      <div className="page profiles">
        <div>
          <Segmented
            label="Part of profiles"
            value={value}
            options={PARTS}
            onChange={(next) => go({ tab: next, selection: [] })}
          />
        </div>
        <Page />
      </div>
    </ViewFrame>
  );
}
