import { type Expression, variablesOf } from "../library/expression.ts";
import { decidedValue, type Held, senseOf } from "../library/function-sense.ts";
import { type ArcSet, NON_UNATE, type Sense, type TimingCheck } from "../library/library.ts";
import type { Constants } from "../logic/constants.ts";
import type { InstanceId, PinId } from "../netlist/ids.ts";
import { COMBINATIONAL, type TimingGraph } from "./graph.ts";

/** An arc is out if its `when` is false. One without is the default, and is out if another's is true. */
function conditionAllows(
  when: Expression | undefined,
  siblings: readonly { when: Expression | undefined }[],
  held: Held,
): boolean {
  if (when) return decidedValue(when, held) !== 0;
  return !siblings.some((other) => other.when && decidedValue(other.when, held) === 1);
}

/** Which arcs and checks can still carry a path, given the design's constants. */
export class LiveArcs {
  private readonly known = new Map<ArcSet, Map<string, readonly Sense[]>>();

  constructor(
    private readonly graph: TimingGraph,
    private readonly constants: Constants,
  ) {}

  /** For each arc of the edge, the transitions left to it; `undefined` if no constant is near. */
  senses(edge: number): readonly Sense[] | undefined {
    const { design, edgeToPin } = this.graph;
    const instance = design.pinInstance[edgeToPin[edge]];
    if (this.constants.touched[instance] === 0) return undefined;
    const set = this.graph.arcSetOf(edge);
    const byValues = this.known.get(set) ?? new Map<string, readonly Sense[]>();
    const values = design
      .pinsOf(instance)
      .map((pin) => this.constants.ofPin(pin) ?? "-")
      .join("");
    if (!byValues.has(values)) {
      const held = this.constants.at(instance);
      const possible = this.functionAllows(edge, held);
      byValues.set(
        values,
        set.arcs.map(({ when, sense }) => (conditionAllows(when, set.arcs, held) ? sense & possible : 0)),
      );
      this.known.set(set, byValues);
    }
    return byValues.get(values);
  }

  /** The transitions that paths can make over the edge. */
  sense(edge: number): Sense {
    return this.senses(edge)?.reduce((a, b) => a | b, 0) ?? this.graph.arcSetOf(edge).sense;
  }

  checks(pin: PinId): readonly TimingCheck[] {
    const { design, disabled } = this.graph;
    const instance = design.pinInstance[pin];
    const all = design.libPinOf(pin).checks;
    const checks = disabled.isEmpty
      ? all
      : all.filter(({ clockPin }) => !disabled.hasArc(design.firstPin[instance] + clockPin, pin));
    if (this.constants.touched[instance] === 0) return checks;
    const held = this.constants.at(instance);
    return checks.filter(({ when, clockPin, role }) => {
      if (this.isConstant(pin) || this.isConstant(design.firstPin[instance] + clockPin)) return false;
      return conditionAllows(
        when,
        checks.filter((other) => other.clockPin === clockPin && other.role === role),
        held,
      );
    });
  }

  /** No path starts or ends at such a pin. */
  isStopped(pin: PinId): boolean {
    return this.isConstant(pin) || this.graph.disabled.hasPin(pin);
  }

  isNearConstant(instance: InstanceId): boolean {
    return this.constants.touched[instance] === 1;
  }

  isConstant(pin: PinId): boolean {
    return this.constants.ofPin(pin) !== undefined;
  }

  private functionAllows(edge: number, held: Held): Sense {
    const { design, edgeFromPin, edgeToPin, edgeKind } = this.graph;
    if (this.isConstant(edgeFromPin[edge]) || this.isConstant(edgeToPin[edge])) return 0;
    const output = design.libPinOf(edgeToPin[edge]);
    const input = design.libPinOf(edgeFromPin[edge]).name;
    if (edgeKind[edge] !== COMBINATIONAL || !output.function || !variablesOf(output.function).has(input))
      return NON_UNATE;
    if (output.threeState && decidedValue(output.threeState, held) === 1) return 0;
    return senseOf(output.function, input, held);
  }
}
