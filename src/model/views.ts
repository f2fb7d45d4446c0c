/** The studio's views, in the order of its rail. A lesson's scene names one. */
export const VIEWS = [
  'organisation',
  'policy',
  'workflows',
  'decide',
  'matrices',
  'findings',
  'attacks',
  'audit',
  'learn',
] as const;

export type View = (typeof VIEWS)[number];
