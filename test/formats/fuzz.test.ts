import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createShell } from "../../shell/create-shell.ts";
import { TclError, TclInterrupt } from "../../shell/tcl/index.ts";
import { InputError } from "../../src/errors.ts";
import { scratchFolder } from "../support/scratch.ts";
import { BASE_FILES, SAMPLES, SET_UP } from "./samples.ts";

/** `npm run fuzz` sets it, and then each run has a seed of its own. A failure prints the seed and the input. */
const SECONDS = Number(process.env.SLACKWATER_FUZZ_SECONDS ?? 0);
const MILLISECONDS_EACH = (1000 * SECONDS) / Object.keys(SAMPLES).length;
const RUNS = SECONDS ? { numRuns: 1e9, interruptAfterTimeLimit: MILLISECONDS_EACH } : { numRuns: 40, seed: 1 };
const SLOWEST_MICROSECONDS = 5e6;
/** A script may loop for ever by right. */
const MOST_TCL_STEPS = 100_000;

const ODD_WORDS = [
  ...`"'\`\\(){}[];:,.#*/!&|=+-$\n\0\xe9`,
  ..."0 -1 0.5 1e999 1e-999 99999 4294967296 99999999999999999999999 NaN /* // (* __proto__ constructor".split(" "),
];

/** Words are deleted, repeated, moved and replaced, and then the file may be cut short or gzipped. */
function mutations(text: string) {
  const words = text.match(/\w+|\s+|./gs) as string[];
  const place = fc.noBias(fc.nat(words.length - 1));
  const span = fc.oneof(fc.constant(1), fc.nat(12));
  const insertion = fc.oneof(
    fc.constant(""),
    fc.constantFrom(...ODD_WORDS),
    fc.tuple(place, span).map(([from, count]) => words.slice(from, from + count).join("")),
  );
  const anyWord = fc.constantFrom(...words.filter((word) => /\w/.test(word)), ...ODD_WORDS.slice(-13));
  const wordPlace = fc.constantFrom(...words.flatMap((word, at) => (/\w/.test(word) ? at : [])));
  const edit = fc.oneof(fc.tuple(place, span, insertion), fc.noBias(fc.tuple(wordPlace, fc.constant(1), anyWord)));
  const rarely = fc.noBias(fc.nat(9)).map((draw) => draw === 9);
  return fc.tuple(fc.array(edit, { maxLength: 3 }), rarely, place, rarely).map(([edits, isCut, cut, isPacked]) => {
    const edited = [...words];
    for (const [at, count, inserted] of edits) edited.fill("", at, at + count)[at] = inserted + edited[at];
    return { text: edited.slice(0, isCut ? cut : undefined).join(""), isPacked };
  });
}

function openFuzzShell(dir: string, file: string) {
  let [printed, steps] = ["", 0];
  const { interp } = createShell({
    stdout: (text) => (printed += text),
    stderr: () => {},
    progress: () => {},
    interrupted: () => ++steps > MOST_TCL_STEPS,
    readLine: () => undefined,
  }).context;
  interp.evaluate(`set dir ${dir}; set file ${file}; ${SET_UP}`);
  // A mutated script must not touch anything outside.
  interp.evaluate("foreach name {exec open file cd exit after} { rename $name {} }");
  return (script: string) => {
    [printed, steps] = ["", 0];
    try {
      interp.evaluate(script);
      return { printed };
    } catch (error) {
      if (error instanceof TclInterrupt) return { printed, error: `${file}:1: interrupted` };
      if (!(error instanceof TclError)) throw error;
      if (error.cause !== undefined && !(error.cause instanceof InputError)) throw error.cause;
      expect(error.message).not.toContain("fault in Slackwater itself");
      return { printed, error: `${error.where?.file}:${error.where?.line}: ${error.message}` };
    }
  };
}

const STATE = "puts [get_lib_cells */*]; report_cells; report_power; link_design";

test.each(Object.keys(SAMPLES))(
  "a mutated .%s file gives a result, or an error with its place and no change",
  async (kind) => {
    const { text: clean, read, use } = SAMPLES[kind];
    const dir = scratchFolder(BASE_FILES);
    const file = join(dir, `sample.${kind}`);
    const before = openFuzzShell(dir, file)(STATE);
    const counts = { read: 0, refused: 0 };
    const property = fc.asyncProperty(mutations(clean), async ({ text, isPacked }) => {
      await setImmediate();
      writeFileSync(file, isPacked ? gzipSync(text) : text);
      const start = process.cpuUsage();
      const run = openFuzzShell(dir, file);
      const { error } = run(read);
      counts[error ? "refused" : "read"]++;
      if (error) {
        // A fault of the whole file, such as matching nothing, has no line, and nor has a field of JSON.
        expect(error).toMatch(/sample\.\w+(:\d+: | (has|holds|is|matched) )|sample\.json: |cannot read /);
        expect(run(STATE)).toEqual(before);
      } else expect(run(use).printed).not.toMatch(/"(leakage|total|internal|switching)": ?null/);
      expect(process.cpuUsage(start).user).toBeLessThan(SLOWEST_MICROSECONDS);
    });
    await fc.assert(property, RUNS);
    if (SECONDS) console.log(kind, counts);
    expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(0);
  },
  120_000 + MILLISECONDS_EACH,
);
