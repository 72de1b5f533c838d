import { type Activity, FROM_SAIF, overlaid, type Recording } from "../../constraints/activity.ts";
import { InputError, type Notify } from "../../errors.ts";
import { readSaif } from "../../formats/saif/read-saif.ts";
import type { VcdVariable } from "../../formats/vcd/read-header.ts";
import { readVcd } from "../../formats/vcd/read-vcd.ts";
import { unitName } from "../../library/units.ts";
import type { Design } from "../../netlist/design.ts";
import { type NetId, NONE } from "../../netlist/ids.ts";
import { NameMatcher } from "./name-matcher.ts";
import { clockDensity, type PowerSubject } from "./subject.ts";
import { VcdCounter } from "./vcd-counter.ts";

/** How far a recorded clock's rate may be from its constraint before we say so. */
const CLOCK_TOLERANCE = 0.1;

export interface ActivityFile {
  readonly format: "vcd" | "saif";
  readonly path: string;
  /** The design's place in the file; by default the outermost scope. */
  readonly scope: string | undefined;
}

interface Reading {
  readonly design: Design;
  readonly path: string;
  readonly matcher: NameMatcher;
  readonly notify: Notify;
  readonly poll: () => void;
}

function netsOfVariable({ name, width, range }: VcdVariable, matcher: NameMatcher): NetId[] {
  if (!matcher.isInDesign) return [];
  if (!range) return matcher.netsOf(name, width);
  const [left, right] = range;
  return Array.from({ length: width }, (_, at) => matcher.netOf(`${name}[${left <= right ? left + at : left - at}]`));
}

function recordVcd({ design, path, matcher, notify, poll }: Reading): [Recording, seconds: number] {
  const dumped = new Uint8Array(design.netCount);
  let counter: VcdCounter | undefined;
  /** A net has a name at every level and every pin; only the first is followed. */
  const claim = (net: NetId): number => {
    if (net === NONE || dumped[net]) return NONE;
    dumped[net] = 1;
    return net;
  };
  const listener = {
    enter: (name: string): void => matcher.enter(name),
    leave: (): void => matcher.leave(),
    declare: (variable: VcdVariable): number[] => netsOfVariable(variable, matcher).map(claim),
    begin(): VcdCounter {
      matcher.requireMatch();
      counter = new VcdCounter(design, dumped);
      return counter;
    },
  };
  const span = readVcd(path, listener, notify, poll);
  return [(counter as VcdCounter).finish(span), span.duration * span.timescale];
}

function recordSaif({ design, path, matcher, poll }: Reading): [Recording, seconds: number] {
  const origin = new Uint8Array(design.netCount);
  const [duty, density] = [new Float64Array(design.netCount), new Float64Array(design.netCount)];
  const record = (name: string, togglesPerSecond: number, share: number): void => {
    const net = matcher.netOf(name);
    if (net === NONE || origin[net]) return;
    origin[net] = FROM_SAIF;
    duty[net] = share;
    density[net] = togglesPerSecond;
  };
  const seconds = readSaif(path, { enter: (name) => matcher.enter(name), leave: () => matcher.leave(), record }, poll);
  matcher.requireMatch();
  return [{ origin, duty, density, joint: undefined }, seconds];
}

const timeText = (seconds: number): string =>
  unitName(seconds, "s")
    .replace(/^(?=\D)/, "1")
    .replace(/[a-z]+$/, " $&");

function checkClocks({ design, constraints }: PowerSubject, { origin, density }: Recording, notify: Notify): void {
  for (const clock of constraints.clocks) {
    const net = design.pinNet[clock.sources[0]];
    const ratio = density[net] / clockDensity(clock);
    if (!origin[net] || Math.abs(ratio - 1) <= CLOCK_TOLERANCE) continue;
    const recorded = ratio > 0 ? `a mean period of ${timeText(clock.period / ratio)}` : "no edges";
    notify(
      "warning",
      `clock ${clock.name} has ${recorded} in the file, not ${timeText(clock.period)}. Power follows the file.`,
    );
  }
}

/** The subject's activity with a file laid over it. Nothing is changed, so an error leaves all as it was. */
export function withActivityFile(
  subject: PowerSubject,
  file: ActivityFile,
  notify: Notify,
  poll: () => void,
): Activity {
  const { design } = subject;
  const { activity } = subject.constraints;
  const { path } = file;
  const matcher = new NameMatcher(design, path, file.scope);
  const [recording, seconds] = (file.format === "vcd" ? recordVcd : recordSaif)({
    design,
    path,
    matcher,
    notify,
    poll,
  });
  const { origin, duty } = recording;
  const covered = design.pinNet.filter((net) => origin[net]).length;
  if (covered === 0) throw new InputError(`${path} has no values for any pin of ${design.name}`);
  const mismatch = matcher.mismatch();
  if (mismatch) notify("warning", mismatch);
  const unknown = origin.filter((from, net) => from && Number.isNaN(duty[net])).length;
  if (unknown > 0) notify("warning", `${unknown} nets are x or z all through ${path}, and so take no dynamic power`);
  checkClocks(subject, recording, notify);
  const connected = design.pinNet.filter((net) => net !== NONE).length;
  notify("note", `annotated ${covered} of ${connected} pins from ${timeText(seconds)} of ${path}`);
  return {
    ...activity,
    pins: new Map([...activity.pins].filter(([pin]) => !origin[design.pinNet[pin]])),
    recording: overlaid(activity.recording, recording),
  };
}
