/** What a terminal would obey, other than tab and line feed. */
const CONTROLS = /[^\P{Cc}\t\n]/gu;

export function hasControls(text: string): boolean {
  return text.search(CONTROLS) >= 0;
}

export function withoutControls(text: string): string {
  return text.replace(CONTROLS, "\ufffd");
}
