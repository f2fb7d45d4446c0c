import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, type ReactElement, type ReactNode } from 'react';

interface Props<Item> {
  items: readonly Item[];
  rowHeight: number;
  /** The index of an item to keep in sight. */
  current?: number;
  label: string;
  children: (item: Item) => ReactNode;
}

/** A list that renders only the rows in sight. It is as tall as its rows, up to the height that CSS allows it. */
export function VirtualList<Item>({
  items,
  rowHeight,
  current = -1,
  label,
  children,
}: Props<Item>): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 8,
  });
  useEffect(() => {
    if (current >= 0) rows.scrollToIndex(current);
  }, [current, rows]);
  return (
    <div ref={scroller} className="virtual-list">
      <ul aria-label={label} style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => (
          <li key={index} style={{ top: start, height: rowHeight }}>
            {children(items[index]!)}
          </li>
        ))}
      </ul>
    </div>
  );
}
