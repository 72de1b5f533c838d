import { didYouMean, InputError } from "../../src/errors.ts";
import { NamePattern } from "../../src/netlist/name-pattern.ts";
import { action, type Command, namesOf, repeated, type Topic } from "../declare/command.ts";
import { commandHelp, topicsHelp, topicsOverview, twoColumns } from "../declare/describe.ts";
import { text } from "../declare/value-types.ts";
import type { Interp } from "../tcl/index.ts";

const WAYS_ON = twoColumns(
  [
    ["help COMMAND", "Its options and an example. So does COMMAND -help."],
    ["help TOPIC", "What each command of a topic does, as in help timing."],
    ["help WORD...", "A search, as in help hold slack."],
    ["help keys", "The keys of the prompt."],
  ],
  18,
);

const KEYS = twoColumns(
  [
    ["Tab, Shift-Tab", "Complete a command, option, file, variable or name; step through the choices."],
    ["Up, Down", "Earlier entries."],
    ["Ctrl-R", "Search the earlier entries."],
    ["Right", "At the end of the entry, take the suggestion."],
    ["Alt-Enter", "Break the line. So does Enter while a brace is open."],
    ["Ctrl-A, Ctrl-E", "Go to the start or end of the line."],
    ["Ctrl-U, -K, -W", "Cut to the start, the end or a space. Ctrl-Y puts it back."],
    ["Ctrl-_", "Undo typing."],
    ["Ctrl-C", "Drop the entry, or stop the running command."],
    ["Ctrl-D", "Leave."],
  ],
  18,
);

function overview(topics: readonly Topic[]): string {
  const start = "Load a design with read_liberty, read_verilog, link_design and read_sdc.";
  return `${start}\nAll of this is Tcl; exit leaves.\n\n${WAYS_ON}\n${topicsOverview(topics)}`;
}

function describedBy({ name, aliases = [], summary, options = {}, operands = {} }: Command): string {
  const parameters = Object.entries({ ...options, ...operands }).map(([key, { help }]) => `-${key} ${help}`);
  return [name, ...aliases, summary, ...parameters].join(" ");
}

function tclHelp(name: string, interp: Interp): string | undefined {
  const command = interp.global.commands.get(name);
  if (!command || !(command.usage || command.procedure)) return undefined;
  const kind = command.procedure ? "a procedure" : "one of Tcl's own commands";
  return `${[name, ...command.usage.split(" ").slice(1)].join(" ")}\n\n${name} is ${kind}.\n`;
}

/** Topics by title, then commands by name, then commands by what their help says. */
function search(words: readonly string[], topics: readonly Topic[]): Topic[] {
  const patterns = words.map((word) => new NamePattern(`*${word}*`, { nocase: true }));
  const holdsAll = (text: string): boolean => patterns.every((pattern) => pattern.matches(text));
  const titled = topics.filter(({ title }) => holdsAll(title));
  const rest = topics.filter((topic) => !titled.includes(topic)).flatMap(({ commands }) => commands);
  const named = rest.filter((command) => namesOf(command).some(holdsAll));
  const described = rest.filter((command) => !named.includes(command) && holdsAll(describedBy(command)));
  const query = words.join(" ");
  return [
    ...titled,
    { title: `Commands matching "${query}"`, commands: named },
    { title: `Commands whose help mentions "${query}"`, commands: titled.length > 0 ? [] : described },
  ].filter(({ commands }) => commands.length > 0);
}

function helpOn(words: readonly string[], topics: readonly Topic[], interp: Interp): string {
  const query = words.join(" ");
  if (query === "keys") return KEYS;
  const all = topics.flatMap(({ commands }) => commands);
  const exact = all.find((command) => namesOf(command).includes(query));
  if (exact) return commandHelp(exact);
  const ofTcl = tclHelp(query, interp);
  const found = search(words, topics);
  const commands = found.flatMap((topic) => topic.commands);
  if (ofTcl) return [ofTcl, topicsHelp(found.slice(0, 1))].filter(Boolean).join("\n");
  if (commands.length === 0)
    throw new InputError(`no command matches "${query}".${didYouMean(query, all.flatMap(namesOf))}`);
  return commands.length === 1 ? commandHelp(commands[0]) : topicsHelp(found);
}

/** `topics` is a function because this command is among them. */
export function helpCommand(topics: () => readonly Topic[]): Command {
  return action(
    {
      name: "help",
      summary: "Lists the commands, explains one, or searches their help. COMMAND -help explains one too.",
      example: "help report_leakage",
      operands: { subject: repeated(text("SUBJECT"), "A command, a topic, words to look for, or keys.") },
    },
    ({ subject }, { host, interp }) => {
      const words = subject.flatMap((phrase) => phrase.match(/\S+/g) ?? []);
      host.stdout(words.length === 0 ? overview(topics()) : helpOn(words, topics(), interp));
    },
  );
}
