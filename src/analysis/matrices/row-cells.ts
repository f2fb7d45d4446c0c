import { rowColumns } from '../../engine/organisation/matrix';
import type { Peers } from '../../engine/organisation/network';
import type { MatrixShape } from '../../model/matrices';
import type { Model } from '../../model/model';

/** How many column numbers are kept. A deep hierarchy could otherwise need the square of its size. */
const MOST_KEPT = 10_000_000;

/** The filled cells of many rows. Users far outnumber what they hold, so each position or role is walked once. */
export class RowCells {
  private readonly byLink = new Map<number, Int32Array>();
  private kept = 0;
  private readonly joined: Int32Array;
  private readonly seen: Int32Array;
  private visit = 0;

  constructor(
    private readonly model: Model,
    private readonly shape: MatrixShape,
    private readonly isColumn: Uint8Array,
  ) {
    this.joined = new Int32Array(isColumn.length);
    this.seen = new Int32Array(isColumn.length);
  }

  /** Lists of columns, which may overlap. Rows that have a link in common share its list. */
  partsOf(peers: Peers): Int32Array[] {
    if (this.shape.rows !== 'user') return [this.columnsOf(peers)];
    return peers.links.map((link) => {
      const known = this.byLink.get(link);
      if (known) return known;
      const columns = this.columnsOf({ links: [link], members: [] });
      if ((this.kept += columns.length) <= MOST_KEPT) this.byLink.set(link, columns);
      return columns;
    });
  }

  /** The result holds until the next call. */
  union(parts: readonly Int32Array[]): Int32Array {
    if (parts.length === 1) return parts[0]!;
    const [{ joined, seen }, visit] = [this, ++this.visit];
    let length = 0;
    for (const part of parts) {
      for (let index = 0; index < part.length; index++) {
        const column = part[index]!;
        if (seen[column] === visit) continue;
        seen[column] = visit;
        joined[length++] = column;
      }
    }
    return joined.subarray(0, length);
  }

  private columnsOf(peers: Peers): Int32Array {
    return new Int32Array(
      rowColumns(this.model, this.shape, peers).filter((column) => this.isColumn[column]),
    );
  }
}
