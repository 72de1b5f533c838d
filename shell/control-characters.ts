/** What a terminal would obey, other than tab and line feed. */
const CONTROLS = /[^\P{Cc}\t\n]/gu;

export function hasControls(text: string): boolean {
  return text.search(CONTROLS) >= 0;
}

export function withoutControls(text: string): string {
  return text.replace(CONTROLS, "\ufffd");
}

/** As JSON, Tcl and regular expressions all spell a character. */
export function escapedCode(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** JSON escapes most control characters, but not DEL and those after it. */
export function inertJson(json: string): string {
  return json.replace(CONTROLS, escapedCode);
}
