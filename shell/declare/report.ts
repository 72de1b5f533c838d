import { appendText, writeTextAtomically } from "../../src/formats/files.ts";
import type { Context } from "../context.ts";
import { hasControls, inertJson, withoutControls } from "../control-characters.ts";
import { NumberStyle } from "../reports/number-style.ts";
import { type Table, tableCsv } from "../reports/table.ts";
import type { TerminalTraits } from "../shell-api.ts";
import {
  type Arguments,
  type Command,
  type NoParameters,
  optional,
  type Parameters,
  type Signature,
} from "./command.ts";
import { choice, integer } from "./value-types.ts";

/** A result that can be shown in each format. Only the one asked for is built. */
export interface Report {
  text(style: NumberStyle, layout: string): string;
  /** In watts and seconds. */
  json(): object;
  /** What CSV holds. */
  table?(): Table;
}

export interface ReportFormats {
  /** Names for the ways to lay out the text; the first is the default. */
  readonly layouts?: readonly string[];
  readonly csv: boolean;
}

export function reportOptions({ layouts = ["text"], csv }: ReportFormats): Parameters {
  return {
    digits: optional(integer(0, 15), "Decimals in text; 2 by default."),
    format: optional(choice(...layouts, "json", ...(csv ? ["csv"] : [])), `The output; ${layouts[0]} by default.`),
  };
}

/** Our colours and a name's control characters look alike, so a report with such a name goes without colour. */
export function safelyRendered(
  render: (terminal?: TerminalTraits) => string,
  terminal: TerminalTraits | undefined,
): string {
  const text = render(terminal);
  if (!hasControls(text)) return text;
  const plain = terminal?.colour ? render({ ...terminal, colour: false }) : text;
  return hasControls(plain) ? withoutControls(plain) : text;
}

/** A command that prints a result, with the options that all such commands take. */
export function report<Options extends Parameters = NoParameters, Operands extends Parameters = NoParameters>(
  signature: Signature<Options, Operands> & ReportFormats,
  build: (args: Arguments<Options & Operands>, context: Context) => Report,
): Command {
  return {
    ...signature,
    options: { ...signature.options, ...reportOptions(signature) },
    redirects: true,
    run(args, context, redirection) {
      const result = build(args as Arguments<Options & Operands>, context);
      const format = (args.format as string | undefined) ?? signature.layouts?.[0] ?? "text";
      let output: string;
      let isPainted = false;
      if (format === "json") output = `${inertJson(JSON.stringify(result.json(), undefined, 2))}\n`;
      else if (format === "csv" && result.table) output = tableCsv(result.table());
      else {
        const render = (terminal: TerminalTraits | undefined): string =>
          result.text(new NumberStyle(context.units, args.digits as number | undefined, terminal), format);
        output = safelyRendered(render, redirection ? undefined : context.host.terminal?.());
        isPainted = true;
      }
      if (!redirection) context.host.stdout(output, isPainted);
      else (redirection.append ? appendText : writeTextAtomically)(redirection.path, output);
      return undefined;
    },
  };
}
