import type { ReactElement } from 'react';
import '../styles/learn.css';
import { Tabbed } from '../ui/Tabbed';
import { ComparisonPage } from './ComparisonPage';
import { LessonsPage } from './LessonsPage';
import { RecordPage } from './RecordPage';

const TABS = [
  { value: 'lessons', content: 'Lessons', Page: LessonsPage },
  { value: 'layers', content: 'Layers compared', Page: ComparisonPage },
  { value: 'record', content: 'Record', Page: RecordPage },
];

export function LearnView(): ReactElement {
  return <Tabbed tabs={TABS} />;
}
