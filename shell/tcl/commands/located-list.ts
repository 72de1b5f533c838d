import { asList } from "../convert.ts";
import { matchingBrace } from "../escapes.ts";
import { scanList } from "../list-syntax.ts";
import { type Origin, Text, type Value } from "../values.ts";

const known = new WeakMap<Text, Value[]>();

function locate(text: string, { source, line: firstLine, written }: Origin): Value[] {
  const items: Value[] = [];
  let line = firstLine;
  let inText = 0;
  let inWritten = 0;
  scanList(text, "list", (element, start) => {
    // The written form still has the continued lines that the text has lost.
    for (; inText < start; inText++) {
      const continued = written[inWritten] === "\\" && text[inText] === " ";
      if (continued || written[inWritten] === "\n") line++;
      inWritten += continued ? 2 : 1;
      while (continued && (written[inWritten] === " " || written[inWritten] === "\t")) inWritten++;
    }
    const braced = text[start] === "{";
    const asWritten = braced ? written.slice(inWritten + 1, matchingBrace(written, inWritten)) : element;
    items.push(new Text(element, { source, line, written: asWritten }));
  });
  return items;
}

/** The elements of a list of bodies, each knowing its line in the file. */
export function locatedList(list: Value): readonly Value[] {
  if (!(list instanceof Text && list.origin)) return asList(list);
  const items = known.get(list) ?? locate(list.text, list.origin);
  known.set(list, items);
  return items;
}
