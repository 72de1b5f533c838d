import type { Context } from "../../context.ts";
import { asString } from "../../tcl/index.ts";
import { declaredCommand } from "../assist/offer-words.ts";
import { readSyntax } from "../syntax.ts";
import type { Display } from "./display.ts";
import { page } from "./pager.ts";

const MOST_LINES_KEPT = 1000;
const OFF = /^(0|false|no|off)$/i;

/** Only a report or help that is the whole entry. A script must not stop half way to wait for a key. */
export function mayBePaged(script: string, context: Context): boolean {
  if (OFF.test(asString(context.interp.getVariable("::sh_enable_page_mode") ?? ""))) return false;
  const { calls } = readSyntax(script);
  if (calls.length !== 1) return false;
  const words = calls[0].words.map(({ start, end }) => script.slice(start, end));
  const command = declaredCommand(words[0], context);
  return command !== undefined && (command.redirects === true || command.name === "help" || words.includes("-help"));
}

export function isTall(text: string, { size }: Display): boolean {
  return text.split("\n", size.rows + 1).length > size.rows;
}

/** Pages the text, and gives what should stay in the scrollback. */
export function pageAndKeep(text: string, display: Display): string {
  const lines = text.replace(/\n$/, "").split("\n");
  page(lines, display);
  return lines.length <= MOST_LINES_KEPT ? text : `(${lines.length} lines were shown. Add > FILE to keep them.)\n`;
}
