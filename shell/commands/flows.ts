import { InputError } from "../../src/errors.ts";
import { MODES } from "../../src/library/library.ts";
import { cellsByVt } from "../../src/optimize/standing.ts";
import { findWorstPaths } from "../../src/timing/path-search.ts";
import {
  action,
  type Command,
  command,
  flag,
  optional,
  required,
  type Topic,
  type ValueType,
} from "../declare/command.ts";
import { commandHelp } from "../declare/describe.ts";
import { interpretWords, sortWords } from "../declare/parse-arguments.ts";
import { report, reportOptions } from "../declare/report.ts";
import { choice, integer, inUnits, listOf, raw, text } from "../declare/value-types.ts";
import { type Column, type Row, tableText } from "../reports/table.ts";
import { asList, asNumber, asString, makeDict, makeInteger, makeList, type Value } from "../tcl/index.ts";
import { analysesOf } from "./corners.ts";
import { vtName } from "./thresholds.ts";

const gdspom: Command = {
  name: "gdspom",
  summary:
    "Meets timing with little leakage, by the GDSPOM method. It starts with every cell at its slowest and speeds up " +
    "those that most failing paths share. Clock trees and protected cells stay as they are, and one undo reverts it.",
  example: "gdspom -vt {HVT LVT}",
  options: {
    vt: optional(listOf(vtName), "The thresholds to use; all that are loaded by default."),
    max_paths: optional(integer(1), "Failing paths to count at each step; 100 by default."),
    ...reportOptions({ csv: true }),
  },
  redirects: true,
};

/** Commands that are Tcl procedures, each in the file of its name. */
export const FLOWS: readonly Command[] = [gdspom];

const parseFlowArgs = command(
  {
    name: "parse_flow_args",
    summary:
      "Checks a flow's arguments and gives them as a dictionary by option name, for flows written in Tcl. " +
      "The key report holds those to hand on to a report. After -help, it is empty.",
    example: "parse_flow_args gdspom {-max 50 -format json}",
    operands: {
      flow: required(choice(...FLOWS.map(({ name }) => name)), "The flow whose options apply."),
      words: required(raw("ARGS"), "Its arguments."),
    },
  },
  ({ flow, words }, context) => {
    const signature = FLOWS.find(({ name }) => name === flow) as Command;
    const sorted = sortWords(signature, asList(words), context);
    if (sorted.wantsHelp) return void context.host.stdout(commandHelp(signature));
    interpretWords(signature, sorted, context);
    const { given, redirection } = sorted;
    const forReport = ["digits", "format"].flatMap((name) =>
      given.has(name) ? [`-${name}`, ...(given.get(name) ?? [])] : [],
    );
    if (redirection) forReport.push(redirection.append ? ">>" : ">", redirection.path);
    return makeDict([
      ...[...given].map(([name, [value]]): [string, Value] => [name, value]),
      ["report", makeList(forReport)],
    ]);
  },
);

const showProgress = action(
  {
    name: "show_progress",
    summary:
      "Shows how a long script is doing: on one live line at the prompt, and now and then on standard error in batch.",
    example: 'show_progress "step 3 of 10"',
    operands: { text: optional(text("TEXT"), "Without it, the line is cleared.") },
  },
  (args, { host }) => host.progress(args.text),
);

const FIGURES = [
  { key: "delay", heading: "Delay", measure: "time" },
  { key: "worst_slack", heading: "Slack", measure: "time" },
  { key: "hold_slack", heading: "Hold", measure: "time" },
  { key: "leakage", heading: "Leakage", measure: "power" },
  { key: "loaded_leakage", heading: "Loaded", measure: "power" },
] as const;

const getDesignSummary = command(
  {
    name: "get_design_summary",
    summary:
      "Gives the design's headline figures as a dictionary, in library units. Its keys are delay (the time that the " +
      "worst path needs between its clock edges), worst_slack, hold_slack, leakage, and cells (a count by threshold).",
    example: "dict get [get_design_summary] leakage",
    options: { loading: flag("Add loaded_leakage.") },
  },
  ({ loading }, context) => {
    const { leakage } = context.linked;
    const [setup, hold] = MODES.map((mode) => analysesOf(mode, context));
    const [worst] = findWorstPaths(setup, { count: 1, perEndpoint: 1 });
    const result = leakage.analyse({ loading });
    const sum = (watts: Float64Array): number => watts.reduce((a, b) => a + b, 0);
    const values = {
      delay: worst && worst.requirement.edges.capture - worst.launch.time - worst.slack,
      worst_slack: worst?.slack ?? Infinity,
      hold_slack: Math.min(...hold.map((analysis) => analysis.worstSlack())),
      leakage: sum(result.unloaded),
      loaded_leakage: result.loading && sum(result.loading.loaded),
    };
    const entries = FIGURES.flatMap(({ key, measure }): [string, Value][] => {
      const value = values[key];
      return value === undefined ? [] : [[key, inUnits(value, context.units[measure])]];
    });
    const cells = makeDict([...cellsByVt(context.workspace)].map(([vt, count]) => [vt, makeInteger(count)]));
    return makeDict([...entries, ["cells", cells]]);
  },
);

function entriesOf(dictionary: Value): Map<string, Value> {
  const words = asList(dictionary);
  if (words.length % 2 !== 0) throw new InputError("a dictionary needs a value for each key");
  return new Map(words.flatMap((word, at) => (at % 2 === 0 ? [[asString(word), words[at + 1]] as const] : [])));
}

interface Summary {
  readonly name: string;
  /** In SI units. */
  readonly figures: Readonly<Record<string, number>>;
  readonly cells: Readonly<Record<string, number>>;
}

const summaries: ValueType<Summary[]> = {
  label: "{NAME SUMMARY ...}",
  parse: (value, { units }) =>
    [...entriesOf(value)].map(([name, summary]) => {
      const entries = entriesOf(summary);
      if (!entries.has("leakage")) throw new InputError(`${name} is not followed by a result of get_design_summary`);
      const figures = FIGURES.filter(({ key }) => entries.has(key)).map(({ key, measure }) => [
        key,
        asNumber(entries.get(key) as Value) * units[measure],
      ]);
      const cells = [...entriesOf(entries.get("cells") ?? "")].map(([vt, count]) => [vt, asNumber(count)]);
      return { name, figures: Object.fromEntries(figures), cells: Object.fromEntries(cells) };
    }),
};

const reportComparison = report(
  {
    name: "report_comparison",
    summary: "Shows summaries of the design side by side, with each one's leakage as a share of the first's.",
    example:
      "set before [get_design_summary]; set_vt HVT *\nreport_comparison [list before $before after [get_design_summary]]",
    operands: { summaries: required(summaries, "A name and a result of get_design_summary for each row.") },
    csv: true,
  },
  ({ summaries: given }) => {
    const vts = [...new Set(given.flatMap(({ cells }) => Object.keys(cells)))];
    const columns: Column[] = [
      { key: "name", heading: "" },
      ...FIGURES.filter(({ key }) => given.some(({ figures }) => key in figures)),
      { key: "share", heading: "Share", measure: "percent" },
      ...vts.map((vt): Column => ({ key: `cells_${vt}`, heading: vt, measure: "count" })),
    ];
    const rows = given.map(({ name, figures, cells }): Row => {
      const counts = Object.fromEntries(vts.map((vt) => [`cells_${vt}`, cells[vt] ?? 0]));
      return { name, ...figures, share: figures.leakage / given[0].figures.leakage, ...counts };
    });
    return {
      text: (style) => tableText({ columns, rows }, style),
      table: () => ({ columns, rows }),
      json: () => Object.fromEntries(given.map(({ name, figures, cells }) => [name, { ...figures, cells }])),
    };
  },
);

export const flows: Topic = {
  title: "Flows",
  commands: [gdspom, getDesignSummary, reportComparison, showProgress, parseFlowArgs],
};
