/** Which places the list shows, and its CSV file holds. What is absent does not narrow it. */
export interface FaultFilter {
  /** A place in the deck's list of contacts. */
  contactIndex?: number;
  partId?: number;
  /** In the deck's unit. */
  minDepth?: number;
}

export const passes = (
  { contactIndex, partId, minDepth = -Infinity }: FaultFilter,
  fault: { contactIndex?: number; parts: number[]; depth: number },
): boolean =>
  (contactIndex === undefined || fault.contactIndex === contactIndex) &&
  (partId === undefined || fault.parts.includes(partId)) &&
  // A depth that is listed as 0.3 may be a rounding error short of it.
  fault.depth >= minDepth * (1 - 1e-9);
