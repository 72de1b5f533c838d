// Wrapping is off, so that a row drawn just before the terminal narrows cannot push the others about.
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE = "\x1b[?7h\x1b[?25h\x1b[?1049l";

/** The codes for the terminal's second screen, which has no scrollback and leaves the first as it was. */
export class AlternateScreen {
  private shown: readonly string[] | undefined;

  get isOpen(): boolean {
    return this.shown !== undefined;
  }

  /** Only the rows that differ are sent. */
  paint(rows: readonly string[]): string {
    const { shown } = this;
    this.shown = rows;
    const changes = rows.map((row, at) => (row === shown?.[at] ? "" : `\x1b[${at + 1}H\x1b[2K${row}`));
    return (shown ? "" : ENTER) + changes.join("");
  }

  /** The terminal may have moved or cut its rows. */
  forget(): void {
    this.shown &&= [];
  }

  close(): string {
    const codes = this.shown ? LEAVE : "";
    this.shown = undefined;
    return codes;
  }
}
