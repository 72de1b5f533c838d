import { rampTime, simulate, type Trial } from "./transient.ts";
import type { Device } from "./transistors.ts";

/** Both axes of the setup and hold tables, in picoseconds. */
export const CHECK_SLEWS = [2, 40, 160];

/** A check is met while clock-to-Q stays within this factor of its value with quiet data. */
const ALLOWED_SLOWDOWN = 1.1;
const RESOLUTION = 0.1;
/** The search covers this much to each side of the clock edge. */
const WIDEST_MARGIN = 200;
const CLOCK_AT = WIDEST_MARGIN + rampTime(Math.max(...CHECK_SLEWS));
const DURATION = CLOCK_AT + 1000;
const LOAD = 2.5;

export interface Check {
  readonly kind: "setup" | "hold";
  readonly dataRises: boolean;
}

export interface MeasuredCheck extends Check {
  /** By clock slew, then by data slew. */
  readonly margins: readonly (readonly number[])[];
}

/** The least margin that `passes`, by bisection. */
async function leastMargin(passes: (margin: number) => Promise<boolean>): Promise<number> {
  let [failing, passing] = [-WIDEST_MARGIN, WIDEST_MARGIN];
  while (passing - failing > RESOLUTION) {
    const middle = (failing + passing) / 2;
    if (await passes(middle)) passing = middle;
    else failing = middle;
  }
  if (failing === -WIDEST_MARGIN || passing === WIDEST_MARGIN) {
    throw new Error(`a setup or hold time is beyond ${WIDEST_MARGIN} ps`);
  }
  return passing;
}

async function marginsAt(device: Device, { kind, dataRises }: Check, clockSlew: number): Promise<number[]> {
  // Setup captures the value that the data goes to, and hold the value that it leaves. Q starts at the other one.
  const captured = kind === "setup" ? dataRises : !dataRises;
  const clock = { pin: "CK", at: CLOCK_AT, slew: clockSlew };
  const quiet: Trial<"switched"> = {
    start: { CK: false, D: captured, Q: !captured },
    edges: [clock],
    load: LOAD,
    probes: { switched: { kind: "crossing", level: 0.5 } },
  };
  const [{ switched }] = await simulate(device, [quiet], DURATION);
  const deadline = CLOCK_AT + ALLOWED_SLOWDOWN * (switched - CLOCK_AT);

  const passes = async (slew: number, margin: number): Promise<boolean> => {
    const trial: Trial<"onTime" | "kept"> = {
      start: { ...quiet.start, D: !dataRises },
      edges: [clock, { pin: "D", at: kind === "setup" ? CLOCK_AT - margin : CLOCK_AT + margin, slew }],
      load: LOAD,
      probes: { onTime: { kind: "level", at: deadline }, kept: { kind: "level", at: DURATION } },
    };
    const [{ onTime, kept }] = await simulate(device, [trial], DURATION);
    return [onTime, kept].every((level) => level > 0.5 === captured);
  };
  return Promise.all(CHECK_SLEWS.map((slew) => leastMargin((margin) => passes(slew, margin))));
}

export function measureChecks(device: Device): Promise<MeasuredCheck[]> {
  const checks = (["setup", "hold"] as const).flatMap((kind) =>
    [true, false].map((dataRises) => ({ kind, dataRises })),
  );
  return Promise.all(
    checks.map(async (check) => ({
      ...check,
      margins: await Promise.all(CHECK_SLEWS.map((clockSlew) => marginsAt(device, check, clockSlew))),
    })),
  );
}
