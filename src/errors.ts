import { distance } from "fastest-levenshtein";

export interface SourceLocation {
  readonly file: string;
  readonly line: number;
}

/** Prefixes a message with its place, as compilers do. */
export function located(message: string, where?: SourceLocation): string {
  return where ? `${where.file}:${where.line}: ${message}` : message;
}

/** A fault in what the user gave us. Its message is complete: it is shown without a stack. */
export class InputError extends Error {
  constructor(message: string, where?: SourceLocation) {
    super(located(message, where));
    this.name = "InputError";
  }
}

/** Receives what the user should know but need not stop for. */
export type Notify = (severity: "note" | "warning", message: string) => void;

/** " Did you mean X?" for the nearest candidate, or nothing when none is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  let best = "";
  let bestDistance = Math.max(2, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - name.length) >= bestDistance) continue;
    const apart = distance(name.toLowerCase(), candidate.toLowerCase());
    if (apart * 2 > name.length && name[0] !== candidate[0]) continue;
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best ? ` Did you mean ${best}?` : "";
}

/** The first few names, and how many more there are. */
export function listSome(names: readonly string[], most = 5): string {
  const shown = names.slice(0, most).join(", ");
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}
