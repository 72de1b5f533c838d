import { didYouMean, InputError, listSome } from "../../src/errors.ts";
import { type Library, MODES } from "../../src/library/library.ts";
import type { Design } from "../../src/netlist/design.ts";
import type { Scope } from "../../src/netlist/scope.ts";
import type { Coverage } from "../../src/parasitics/parasitics.ts";
import { SpefReading } from "../../src/parasitics/read-spef.ts";
import { findWireLoadModel } from "../../src/parasitics/wire-load.ts";
import type { Context } from "../context.ts";
import { action, flag, optional, required, type Topic } from "../declare/command.ts";
import { report } from "../declare/report.ts";
import { choice, file, number, text } from "../declare/value-types.ts";
import { atCorner, cornerName, oneCorner } from "./corners.ts";
import { chosen, SELECTION_FLAGS } from "./selection.ts";

const { min, max } = SELECTION_FLAGS;
const DEFAULT_COUPLING_FACTOR = 1;

function scopeAt(design: Design, path: string): Scope {
  const scope = design.scopes.find((candidate) => candidate.path === path);
  if (scope) return scope;
  const paths = design.scopes.slice(1).map((candidate) => candidate.path);
  throw new InputError(`-path: there is no hierarchical instance ${path}.${didYouMean(path, paths)}`);
}

/** A file that was cut between two nets is still well formed: only what it leaves out shows it. */
function warnOfGaps({ nets, unannotated, partial }: Coverage, { linked: { design }, notify }: Context): void {
  for (const [gaps, what] of [
    [unannotated, "have no parasitics"],
    [partial.map(({ net }) => net), "have pins that their parasitics lack, so their load may be too low"],
  ] as const) {
    if (gaps.length === 0) continue;
    const names = listSome(gaps.slice(0, 3).map((net) => design.netName(net)));
    notify(
      "warning",
      `${gaps.length} of ${nets} nets ${what} (${names}${gaps.length > 3 ? ", ..." : ""}). See report_parasitic_annotation.`,
    );
  }
}

const readSpef = action(
  {
    name: "read_spef",
    summary: "Loads extracted parasitics, plain or gzipped. Nets that the file leaves out keep what they had.",
    example: "read_spef routed.spef",
    options: {
      min,
      max,
      corner: optional(cornerName, "The corner that it is for; by default all."),
      path: optional(text("INSTANCE"), "The hierarchical instance that the file describes."),
      pin_cap_included: flag("The file's capacitances include those of the cells' pins."),
      coupling_reduction_factor: optional(
        number("FACTOR", 0),
        `The share of a coupling capacitor that goes to ground; ${DEFAULT_COUPLING_FACTOR} by default.`,
      ),
      keep_capacitive_coupling: flag("Has no effect: coupling capacitors are always grounded."),
      reduce: flag("Has no effect: nets are reduced as they are timed."),
      reduce_to: optional(choice("pi_elmore"), "Has no effect: this is the only reduction."),
      delete_after_reduce: flag("Has no effect."),
      quiet: flag("Has no effect."),
    },
    operands: { file: required(file, "The parasitics.") },
  },
  (args, context) => {
    const { design } = context.linked;
    const modes = chosen(MODES, args.max, args.min);
    const request = {
      path: args.file,
      scope: scopeAt(design, args.path ?? ""),
      couplingFactor: args.coupling_reduction_factor ?? DEFAULT_COUPLING_FACTOR,
      includesPins: args.pin_cap_included,
    };
    const corners = context.workspace.corners.filter(({ corner }) => (args.corner ?? corner) === corner);
    const reading = new SpefReading(design, request, context.notify, context.workspace.poll);
    for (const { parasitics } of corners) parasitics.check(reading, modes);
    for (const { parasitics } of corners) parasitics.annotate(reading, modes);
    warnOfGaps(corners[0].parasitics.coverage(modes, request.scope), context);
  },
);

function librariesNamed(name: string | undefined, { workspace }: Context): readonly Library[] {
  const { libraries } = workspace.libraries;
  const found = libraries.filter((library) => name === undefined || library.name === name);
  if (name === undefined || found.length > 0) return found;
  const names = libraries.map((library) => library.name);
  throw new InputError(`-library: no library ${name} is loaded.${didYouMean(name, names)}`);
}

const setWireLoadModel = action(
  {
    name: "set_wire_load_model",
    summary: "Estimates the wire of every net that has no SPEF from the number of its loads.",
    example: "set_wire_load_model -name 5K_hvratio_1_1",
    options: {
      name: required(text("MODEL"), "A wire_load group of a library."),
      library: optional(text("LIBRARY"), "By default, the first library that has the model."),
      min,
      max,
    },
    operands: { design: optional(text("DESIGN"), "The linked design. A part of it cannot have its own model.") },
  },
  (args, context) => {
    const { design } = context.linked;
    if (args.design !== undefined && args.design !== design.name) {
      throw new InputError(`a model for ${args.design} alone is not supported; one model covers all of ${design.name}`);
    }
    const model = findWireLoadModel(librariesNamed(args.library, context), args.name);
    for (const { parasitics } of context.workspace.corners)
      parasitics.setWireLoad(model, chosen(MODES, args.max, args.min));
  },
);

const setWireLoadMode = action(
  {
    name: "set_wire_load_mode",
    summary: "Says which wire-load model a net in the hierarchy takes. Only top is supported: one model for all nets.",
    example: "set_wire_load_mode top",
    operands: { mode: required(choice("top", "enclosed", "segmented"), "top.") },
  },
  ({ mode }) => {
    if (mode !== "top") throw new InputError(`mode ${mode} is not supported; only top is`);
  },
);

const reportParasiticAnnotation = report(
  {
    name: "report_parasitic_annotation",
    summary: "Counts the drivers whose nets have no SPEF, and those whose SPEF lacks some of the net's pins.",
    example: "report_parasitic_annotation -report_unannotated",
    options: { report_unannotated: flag("List them, with the pins that are lacking."), corner: oneCorner },
    csv: false,
  },
  (args, context) => {
    const { design, parasitics } = atCorner(context, args.corner);
    const coverage = parasitics.coverage();
    const driversOf = (net: number): string[] => design.driversOf(net).map((pin) => design.pinName(pin));
    const unannotated = coverage.unannotated.flatMap(driversOf);
    const partial = coverage.partial.flatMap(({ net, missing }) =>
      driversOf(net).map((driver) => ({ driver, missing: missing.map((pin) => design.pinName(pin)) })),
    );
    const listed = (lines: string[]): string[] => (args.report_unannotated ? lines : []);
    return {
      text: () =>
        [
          `Found ${unannotated.length} unannotated drivers.`,
          ...listed(unannotated.map((driver) => ` ${driver}`)),
          `Found ${partial.length} partially unannotated drivers.`,
          ...listed(partial.flatMap(({ driver, missing }) => [` ${driver}`, ...missing.map((pin) => `  ${pin}`)])),
          "",
        ].join("\n"),
      json: () => ({ nets: coverage.nets, unannotated, partial }),
    };
  },
);

export const parasitics: Topic = {
  title: "Parasitics",
  commands: [readSpef, setWireLoadModel, setWireLoadMode, reportParasiticAnnotation],
};
