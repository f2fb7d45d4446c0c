import { useLayoutEffect, useState, type RefObject } from 'react';

interface Axis {
  count: number;
  size: number;
  /** The room that the headers take before the first item. */
  lead: number;
}

interface Slot {
  index: number;
  start: number;
}

/** The window moves this many items at a time, so that most frames of a scroll change nothing in the page. */
const STRIDE = 8;

function rangeOf({ size, lead }: Omit<Axis, 'count'>, offset: number, room: number): string {
  const first = Math.floor(offset / size / STRIDE) * STRIDE;
  return `${Math.max(0, first - 1)} ${first + STRIDE + Math.ceil((room - lead) / size) + 1}`;
}

/** The rows or columns of a scrolled box that are in sight, or nearly. All are of one size. */
export function useWindow(
  box: RefObject<HTMLElement | null>,
  direction: 'down' | 'across',
  { count, size, lead }: Axis,
): Slot[] {
  const [range, setRange] = useState('0 0');
  useLayoutEffect(() => {
    const element = box.current!;
    const update = (): void =>
      setRange(
        direction === 'down'
          ? rangeOf({ size, lead }, element.scrollTop, element.clientHeight)
          : rangeOf({ size, lead }, element.scrollLeft, element.clientWidth),
      );
    const resizes = new ResizeObserver(update);
    resizes.observe(element);
    element.addEventListener('scroll', update, { passive: true });
    return () => {
      resizes.disconnect();
      element.removeEventListener('scroll', update);
    };
  }, [box, direction, size, lead]);
  const [first = 0, end = 0] = range.split(' ').map(Number);
  return Array.from({ length: Math.max(0, Math.min(count, end) - first) }, (_, offset) => ({
    index: first + offset,
    start: lead + (first + offset) * size,
  }));
}
