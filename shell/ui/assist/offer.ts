/** Names that could stand after the last slash of the word being typed. */
export interface Offer {
  readonly names: readonly string[];
  /** What follows a name that is taken: a space by default. A name that ends in a slash gets nothing. */
  readonly ending?: string;
  noteOf?(name: string): string | undefined;
}

/** Up to and including the last slash. */
export function headOf(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}
