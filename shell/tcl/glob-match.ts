/** The position after the set that opens at `open` if it holds `character`, else -1. */
function matchSet(pattern: string, open: number, character: string): number {
  for (let at = open + 1; at < pattern.length && pattern[at] !== "]"; ) {
    const first = pattern[at++];
    let last = first;
    if (pattern[at] === "-") {
      last = pattern[at + 1];
      at += 2;
      if (last === undefined) return -1;
    }
    if ((first <= character && character <= last) || (last <= character && character <= first)) {
      return pattern.indexOf("]", at) + 1 || pattern.length;
    }
  }
  return -1;
}

/** As `string match`. Only the latest star is ever retried, so no pattern takes exponential time. */
export function globMatch(pattern: string, text: string, ignoreCase = false): boolean {
  if (ignoreCase) return globMatch(pattern.toLowerCase(), text.toLowerCase());
  let at = 0;
  let afterStar = -1;
  let starEnd = 0;
  for (let position = 0; position < text.length; ) {
    const symbol = pattern[at];
    if (symbol === "*") {
      afterStar = ++at;
      starEnd = position;
      if (at === pattern.length) return true;
      continue;
    }
    if (symbol === "[") at = matchSet(pattern, at, text[position]);
    else if (symbol === "\\") at = pattern[at + 1] === text[position] ? at + 2 : -1;
    else at = symbol === "?" || symbol === text[position] ? at + 1 : -1;
    if (at >= 0) position++;
    else if (afterStar < 0) return false;
    else [at, position] = [afterStar, ++starEnd];
  }
  while (pattern[at] === "*") at++;
  return at === pattern.length;
}
