import type { ReactElement } from 'react';
import { LAYER_NAMES, type Layer } from '../../model/layers';

/** A layer's number in its colour. It is hollow when the layer is not enforced. */
export function LayerBadge({ layer, off }: { layer: Layer; off?: boolean }): ReactElement {
  const title = `Layer ${layer}: ${LAYER_NAMES[layer]}${off ? ' (not enforced)' : ''}`;
  return (
    <span
      className={`layer-badge layer-${layer} ${off ? 'off' : ''}`}
      role="img"
      aria-label={title}
      title={title}
    >
      {layer}
    </span>
  );
}
