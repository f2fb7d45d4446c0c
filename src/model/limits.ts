export const LIMITS = {
  fileBytes: 200 * 1024 * 1024,
  nesting: 256,
  users: 1_000_000,
  positions: 100_000,
  roles: 100_000,
  operations: 200_000,
  conditionLength: 20_000,
  conditionNesting: 200,
  /** Tokens in a place, and the weight of an arc. */
  tokens: 1_000_000_000,
  /** The life of a ticket, or of a temporary change. */
  minutes: 10_000_000,
  /** A picture of a matrix with more rows or columns, or with more filled cells, is drawn in tiles. */
  pictureLines: 5000,
  pictureCells: 50_000,
  /** What browsers can be relied on to draw. */
  pngSide: 16_384,
  pngPixels: 64_000_000,
  /** A link as it is sent, and the model in it once unpacked. */
  linkLength: 32_000,
  linkBytes: 1024 * 1024,
} as const;
