export interface EditResult {
  movedNodes: number;
  largestMove: number;
  warnings: string[];
}
