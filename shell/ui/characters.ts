import stringWidth from "string-width";

const PLAIN = /^[ -~]*$/;
const TAB_STOP = 8;
let segmenter: Intl.Segmenter | undefined;

function segment(text: string): Intl.Segments {
  segmenter ??= new Intl.Segmenter();
  return segmenter.segment(text);
}

/** What a reader takes for single characters: a letter with its accents, or a whole emoji. */
export function charactersOf(text: string): string[] {
  return PLAIN.test(text) ? [...text] : Array.from(segment(text), (part) => part.segment);
}

export function characterBefore(text: string, offset: number): number {
  return segment(text).containing(offset - 1)?.index ?? 0;
}

export function characterAfter(text: string, offset: number): number {
  const part = segment(text).containing(offset);
  return part ? part.index + part.segment.length : text.length;
}

/** In terminal columns. Colour codes take none. */
export function widthOf(text: string): number {
  return PLAIN.test(text) ? text.length : stringWidth(text);
}

export function tabWidthAt(column: number): number {
  return TAB_STOP - (column % TAB_STOP);
}
