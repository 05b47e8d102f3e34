export interface Row {
  /** As a spreadsheet counts it: from 1, empty rows included. */
  readonly number: number;
  readonly cells: readonly string[];
}
