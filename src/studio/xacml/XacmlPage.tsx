import type { ReactElement } from 'react';
import { ViewFrame } from '../ui/layout';

export function XacmlPage({ tabs }: { tabs: ReactElement }): ReactElement {
  return <ViewFrame header={tabs}>{null}</ViewFrame>;
}
