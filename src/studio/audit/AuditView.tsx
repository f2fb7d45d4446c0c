import type { ReactElement } from 'react';
import { go, useLocation } from '../state/location';
import { Segmented } from '../ui/Segmented';
import { KeysPage } from './KeysPage';
import { LogPage } from './LogPage';
import { VerifyPage } from './VerifyPage';

const TABS = [
  { value: 'log', content: 'Event log', Page: LogPage },
  { value: 'verify', content: 'Verify', Page: VerifyPage },
  { value: 'keys', content: 'Keys', Page: KeysPage },
];

export function AuditView(): ReactElement {
  const tab = useLocation((location) => location.tab);
  const { value, Page } = TABS.find((each) => each.value === tab) ?? TABS[0]!;
  return (
    <Page
      tabs={
        <Segmented
          className="tabs"
          label="Part"
          value={value}
          options={TABS}
          onChange={(next) => go({ tab: next, selection: [] })}
        />
      }
    />
  );
}
