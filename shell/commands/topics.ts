import { didYouMean, InputError } from "../../src/errors.ts";
import { NamePattern } from "../../src/netlist/name-pattern.ts";
import { action, type Command, optional, type Topic } from "../declare/command.ts";
import { commandHelp, topicsHelp } from "../declare/describe.ts";
import { text } from "../declare/value-types.ts";
import { boundary } from "./boundary.ts";
import { cellEstimates } from "./cell-estimates.ts";
import { clocking } from "./clocks.ts";
import { collections } from "./collections.ts";
import { devices } from "./devices.ts";
import { editing } from "./editing.ts";
import { exceptions } from "./exceptions.ts";
import { flows } from "./flows.ts";
import { inspection } from "./inspection.ts";
import { leakage } from "./leakage.ts";
import { loading } from "./loading.ts";
import { optimization } from "./optimization.ts";
import { parasitics } from "./parasitics.ts";
import { pictures } from "./pictures.ts";
import { power } from "./power.ts";
import { queries } from "./queries.ts";
import { thresholds } from "./thresholds.ts";
import { timing } from "./timing.ts";

export function namesOf({ name, aliases = [] }: Command): string[] {
  return [name, ...aliases];
}

function helpOn(word: string): string {
  const all = TOPICS.flatMap(({ commands }) => commands);
  const pattern = new NamePattern(`*${word}*`, { nocase: true });
  const exact = all.find((command) => namesOf(command).includes(word));
  const found = exact ? [exact] : all.filter((command) => namesOf(command).some((name) => pattern.matches(name)));
  if (found.length === 0)
    throw new InputError(`no command matches "${word}".${didYouMean(word, all.flatMap(namesOf))}`);
  return found.length === 1
    ? commandHelp(found[0])
    : topicsHelp([{ title: `Commands matching "${word}"`, commands: found }]);
}

const help = action(
  {
    name: "help",
    summary: "Lists the commands, or explains one. COMMAND -help does the same.",
    example: "help report_leakage",
    operands: { command: optional(text("NAME"), "A command, or part of a name.") },
  },
  ({ command }, { host }) => {
    const overview = (): string =>
      `${topicsHelp(TOPICS)}\nType help COMMAND for its options. All of this is Tcl; exit leaves.\n`;
    host.stdout(command === undefined ? overview() : helpOn(command));
  },
);

export const TOPICS: readonly Topic[] = [
  loading,
  clocking,
  boundary,
  exceptions,
  parasitics,
  timing,
  leakage,
  devices,
  cellEstimates,
  power,
  thresholds,
  optimization,
  editing,
  flows,
  pictures,
  queries,
  inspection,
  collections,
  { title: "Help", commands: [help] },
];
