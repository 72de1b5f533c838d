import { InputError } from "../../errors.ts";
import { CellFinder, type CellMatch, type FlipFlopMatch } from "../../library/cell-finder.ts";
import type { LibCell, LibPin } from "../../library/library.ts";
import type { LibrarySet } from "../../library/library-set.ts";
import { lookUp } from "../../library/table.ts";

/** The loads that a buffer drives. */
export const BUFFER_FANOUT = 16;
/** The smallest buffer is taken that, with the gate that drives it, is at most this much slower than the best. */
const BUFFER_ALLOWANCE = 1.4;

export const pinOf = (cell: LibCell, name: string): LibPin => cell.pins.find((pin) => pin.name === name) as LibPin;

const loadOf = ({ cell, inputs }: CellMatch): number => Math.max(...pinOf(cell, inputs[0]).capacitance);

/** The cells that datapaths are made of, each in whichever threshold is asked for. */
export class CellKit {
  readonly finder: CellFinder;
  readonly flipFlop: FlipFlopMatch;
  readonly buffer: CellMatch | undefined;
  /** Least leaky first. With no families loaded there is one, which has no name. */
  readonly thresholds: readonly string[];
  /** Farads of a flip-flop's data pin. */
  readonly pinLoad: number;
  /** Seconds that the fastest flip-flop takes to drive one. */
  readonly launchDelay: number;

  constructor(private readonly libraries: LibrarySet) {
    this.finder = new CellFinder(libraries);
    const [flipFlop] = this.finder.flipFlops().sort((a, b) => a.ties.size - b.ties.size);
    if (!flipFlop) throw new InputError("the loaded libraries have no usable cell that is a rising-edge flip-flop");
    this.flipFlop = flipFlop;
    this.pinLoad = loadOf(flipFlop);
    const { order } = libraries.thresholds;
    this.thresholds = order.length > 0 ? order : [""];
    this.launchDelay = this.delayOf(flipFlop, this.fastest, this.pinLoad);
    const buffers = this.finder.gatesFor(Uint8Array.of(0, 1));
    const driver = this.finder.gate(Uint8Array.of(1, 1, 1, 0)) ?? flipFlop;
    const delays = buffers.map(
      (match) => this.delayOf(driver, 0, loadOf(match)) + this.delayOf(match, 0, BUFFER_FANOUT * this.pinLoad),
    );
    this.buffer = buffers.find((_, at) => delays[at] <= BUFFER_ALLOWANCE * Math.min(...delays));
  }

  /** The rank of the leakiest threshold, which is the fastest. */
  get fastest(): number {
    return this.thresholds.length - 1;
  }

  /** A family that lacks the threshold of this rank gives its next faster member, or else its fastest. */
  inThreshold(cell: LibCell, rank: number): LibCell {
    const members = [...(this.libraries.thresholds.familyOf(cell) ?? [])].filter(
      ([, member]) => !this.libraries.isDontUse(member) && !member.untimable,
    );
    return (members.find(([vt]) => this.thresholds.indexOf(vt) >= rank) ?? members.at(-1))?.[1] ?? cell;
  }

  /** The worst delay to the output, after an ideal edge. */
  private delayOf({ cell, output }: CellMatch, rank: number, load: number): number {
    const { arcSets } = pinOf(this.inThreshold(cell, rank), output);
    const tables = arcSets.flatMap(({ arcs }) => arcs.flatMap(({ delay }) => delay));
    return Math.max(0, ...tables.map((table) => (table ? lookUp(table, 0, load) : 0)));
  }
}
