import type { ReactElement } from 'react';
import { Tabbed } from '../ui/Tabbed';
import { BlastPage } from './BlastPage';
import { DiffPage } from './DiffPage';
import { StaffingPage } from './StaffingPage';
import { ThreatsPage } from './ThreatsPage';

const TABS = [
  { value: 'threats', content: 'Threats', Page: ThreatsPage },
  { value: 'blast', content: 'Blast radius', Page: BlastPage },
  { value: 'staffing', content: 'Staffing', Page: StaffingPage },
  { value: 'diff', content: 'Diff', Page: DiffPage },
];

export function AttacksView(): ReactElement {
  return <Tabbed tabs={TABS} />;
}
