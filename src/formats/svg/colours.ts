import type { Layer } from '../../model/layers';

/** The studio's light theme. A picture ends up on paper or in a document, so it is light in either theme. */
export const COLOURS = {
  paper: '#ffffff',
  ground: '#f7f7f9',
  sunken: '#eff0f3',
  line: '#e1e3e8',
  control: '#c6cad3',
  edge: '#868c99',
  muted: '#5a6070',
  text: '#1b1e26',
  accent: '#2456d3',
  good: '#17753f',
  bad: '#c0262d',
  warning: '#8f5a00',
} as const;

export const LAYER_COLOURS: Record<Layer, string> = {
  1: '#0a7186',
  2: '#9a5600',
  3: '#b02675',
  4: '#6340d4',
};

/** So many per cent of a colour, on white. It is solid, since not every reader of SVG blends. */
export function tint(colour: string, percent: number): string {
  return colour.replace(/\w\w/g, (part) =>
    Math.round(255 + ((parseInt(part, 16) - 255) * percent) / 100)
      .toString(16)
      .padStart(2, '0'),
  );
}
