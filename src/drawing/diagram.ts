import type { Layer } from '../model/layers';
import type { NodeKind } from '../model/links';
import type { Drawing, NodeLook } from '../model/looks';
import type { Point } from '../model/model';

export interface Shape {
  centre: Point;
  width: number;
  height: number;
  round?: boolean;
  diamond?: boolean;
}

export interface PlaceFace {
  type: 'place';
  look?: NodeLook;
  tokens: number;
  final: boolean;
}

export interface TransitionFace {
  type: 'transition';
  look?: NodeLook;
  /** It is bound to an operation. */
  task: boolean;
  /** It only routes tokens. */
  routing: boolean;
  guard?: string;
  effects: boolean;
  /** Why it is only approximated. */
  unsupported?: string;
  /** The layers that have a say, and whether each is switched off. */
  layers: { layer: Layer; off: boolean }[];
  /** What would come of firing it now. */
  choice?: Choice;
}

export interface Choice {
  outcome: 'fired' | 'refused' | 'guard-fails' | 'effect-fails' | 'not-enabled';
  text: string;
  layer?: Layer;
}

/** A user, position, role or operation, or a group of them. */
export interface MemberFace {
  type: 'member';
  of: NodeKind;
  disabled?: boolean;
  members?: number;
}

/** A node as plain data. The canvas makes elements of it, and `formats/svg` makes shapes. */
export interface Figure<Face = PlaceFace | TransitionFace | MemberFace> extends Shape {
  /** Its selection key, "kind:id". */
  key: string;
  kind: string;
  name: string;
  face: Face;
  /** How it stands out. `formats/svg/figures.ts` knows these names, as the style sheets do. */
  className?: string;
  /** What a screen reader says after the kind and the name. */
  state?: string;
  /** A fault, written above it. */
  tag?: string;
}

/** A token that travels along an edge. A new `id` sends it again. */
export interface Pulse {
  id: string;
  delay: number;
  duration: number;
}

export interface DrawnEdge {
  key: string;
  from: string;
  to: string;
  description: string;
  /**
   * `across` joins facing sides of two columns, `beside` loops along one column, `direct` runs centre to centre, and
   * `over` is a bracket that clears what lies between its ends.
   */
  route: 'across' | 'beside' | 'direct' | 'over';
  /** How far to its left a direct edge bows, or a bracket stands off its ends. With none, either is straight. */
  bow?: number;
  /** The bends of a direct edge, between the centres that its ends had when it was drawn. */
  path?: readonly Point[];
  /** It stops at its last bend. */
  loose?: boolean;
  /** It shows only while it or one of its ends is selected. */
  hidden?: boolean;
  head: 'arrow' | 'double' | 'ring' | 'none';
  label?: string;
  className?: string;
  pulse?: Pulse;
}

/** A column of the organisation. */
export interface Band {
  title: string;
  count: string;
  box: { left: number; top: number; width: number; height: number };
}

/** What lies behind the nodes. */
export interface Scenery extends Partial<Pick<Drawing, 'backdrops' | 'lines'>> {
  bands?: Band[];
}

export interface Diagram {
  title: string;
  nodes: readonly Figure[];
  edges: readonly DrawnEdge[];
  scenery?: Scenery;
}
