export type Layer = 1 | 2 | 3 | 4;

/** How many layers are enforced: at depth d, layers 1 to d apply. */
export type Depth = Layer;

export const LAYERS: readonly Layer[] = [1, 2, 3, 4];

export const LAYER_NAMES: Record<Layer, string> = {
  1: 'System access',
  2: 'Access list',
  3: 'Roles',
  4: 'Regulations',
};
