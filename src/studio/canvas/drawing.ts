import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Figure } from '../../drawing/diagram';
import type { Point } from '../../model/model';

export type { DrawnEdge } from '../../drawing/diagram';

export interface DrawnNode extends Figure {
  content: ReactNode;
  /** It holds tokens. A drawing that is too large for its nodes' content still shows that. */
  marked?: boolean;
  /** It moves only up and down. */
  inColumn?: boolean;
}

export interface Tool {
  kind: string;
  icon: LucideIcon;
  key: string;
}

/** What a view lets the canvas do. The canvas knows gestures and keys; the view knows the model and its rules. */
export interface Editor {
  tools: readonly Tool[];
  /** Adds a node, joined to `from` if that is given, and returns its key. With no point, the view picks one. */
  add(kind: string, at: Point | undefined, from?: string): string;
  /** The kind of node that would be added by dragging from a node into empty space. */
  appendKind(from: string, at?: Point): string | undefined;
  /** Why the two may not be joined, or nothing if they may. */
  refusal(from: string, to: string): string | undefined;
  connect(from: string, to: string): void;
  /** Absent when the view places the nodes itself. */
  move?(centres: ReadonlyMap<string, Point>): void;
  /** The nodes that are fixed to these, and so move with them. */
  riders?(keys: readonly string[]): string[];
  /** Returns the node's key afterwards. A fresh node's name joins the undo step that added it. */
  rename(key: string, name: string, fresh: boolean): string;
  remove(keys: readonly string[]): void;
  copy(keys: readonly string[]): Clip;
  /** Returns the new keys. */
  paste(clip: Clip): string[] | undefined;
  autoLayout?(): Promise<void>;
}

/** Copied nodes. Each editor pastes only its own kind. */
export interface Clip {
  kind: string;
  content: unknown;
}
