const ring = (radius: number, x = 12, y = 12): string =>
  `M${x - radius},${y} a${radius},${radius} 0 1,0 ${2 * radius},0 a${radius},${radius} 0 1,0 ${-2 * radius},0`;

const PERSON = `${ring(4.5, 12, 7.5)} M4,21 C4,11.5 20,11.5 20,21`;
const CROSS = 'M6,6 L18,18 M18,6 L6,18';
const BOLT = 'M14,2 L4,14 H11 L10,22 L20,10 H13 Z';
const FRAME = 'M3,3 H21 V21 H3 Z';

/** Outlines in a square of 24. */
export const SIGNS = {
  user: PERSON,
  position: 'M2,7 H22 V20 H2 Z M8,7 V3 H16 V7 M2,13 H22',
  role: `${ring(5, 16, 8)} M12.5,11.5 L3,21 M6,18 L9,21`,
  operation: BOLT,
  disabled: `${ring(10)} M5,5 L19,19`,

  manual: 'M6,13 V6 M10,12 V3 M14,12 V3 M18,6 V16 C18,24 8,24 2,14',
  service: `${ring(7)} ${ring(2)} M12,2 V5 M12,19 V22 M2,12 H5 M19,12 H22 M5,5 L7,7 M17,17 L19,19 M5,19 L7,17 M17,7 L19,5`,
  script: 'M7,3 H21 L17,21 H3 Z M10,9 H16 M8,15 H14',
  rule: `${FRAME} M3,9 H21 M3,15 H21 M11,3 V21`,
  send: 'M22,2 L2,9 L11,13 L15,22 Z M22,2 L11,13',
  subprocess: `${FRAME} M8,12 H16 M12,8 V16`,
  message: 'M2,5 H22 V19 H2 Z M2,6 L12,13 L22,6',
  timer: `${ring(10)} M12,6 V12 L16,14`,
  signal: 'M12,3 L21,19 H3 Z',
  conditional: 'M4,6 H20 M4,12 H20 M4,18 H20',
  error: BOLT,
  escalation: 'M7,11 L12,6 L17,11 M7,18 L12,13 L17,18',
  cancel: CROSS,
  compensate: 'M11,5 L2,12 L11,19 Z M21,5 L12,12 L21,19 Z',
  link: 'M4,9 H12 V5 L20,12 L12,19 V15 H4 Z',
  terminate: ring(10),

  exclusive: CROSS,
  parallel: 'M5,12 H19 M12,5 V19',
  inclusive: ring(10),
  complex: 'M12,5 V19 M6,8.5 L18,15.5 M6,15.5 L18,8.5',
  'event-based': 'M12,2 L22,9.5 L18,21 H6 L2,9.5 Z',

  guard: 'M12,2 L22,12 L12,22 L2,12 Z',
  effects: `${PERSON} M17,5 H23 M20,2 V8`,
  play: 'M6,3 L21,12 L6,21 Z',
  tick: 'M4,12 L9,17 L20,6',
};

export type SignName = keyof typeof SIGNS;
