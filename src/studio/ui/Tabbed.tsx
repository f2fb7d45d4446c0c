import type { ComponentType, ReactElement, ReactNode } from 'react';
import { go, useLocation } from '../state/location';
import { Segmented } from './Segmented';

interface Tab {
  value: string;
  content: string;
  /** Puts `tabs` in its own header. */
  Page: ComponentType<{ tabs: ReactNode }>;
}

/** A view of several pages, of which the URL names one. */
export function Tabbed({ tabs }: { tabs: readonly Tab[] }): ReactElement {
  const tab = useLocation((location) => location.tab);
  const { value, Page } = tabs.find((each) => each.value === tab) ?? tabs[0]!;
  return (
    <Page
      tabs={
        <Segmented
          className="tabs"
          label="Part"
          value={value}
          options={tabs}
          onChange={(next) => go({ tab: next, selection: [] })}
        />
      }
    />
  );
}
