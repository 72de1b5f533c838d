import { Parser, SyntaxFault } from "./parse.ts";

/** As `info complete`: false if a brace, bracket, quote or continued line is still open. */
export function isComplete(script: string): boolean {
  const parser = new Parser(script);
  try {
    while (parser.command());
    return !parser.endsInContinuation;
  } catch (fault) {
    // Any other fault is for the evaluation to report.
    return !(fault instanceof SyntaxFault && fault.incomplete);
  }
}
