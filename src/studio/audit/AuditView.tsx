import type { ReactElement } from 'react';
import { Tabbed } from '../ui/Tabbed';
import { KeysPage } from './KeysPage';
import { LogPage } from './LogPage';
import { VerifyPage } from './VerifyPage';

const TABS = [
  { value: 'log', content: 'Event log', Page: LogPage },
  { value: 'verify', content: 'Verify', Page: VerifyPage },
  { value: 'keys', content: 'Keys', Page: KeysPage },
];

export function AuditView(): ReactElement {
  return <Tabbed tabs={TABS} />;
}
