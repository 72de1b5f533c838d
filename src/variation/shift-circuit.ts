import { InputError } from "../errors.ts";
import type { FlatModel } from "../formats/spice/flatten.ts";
import type { CellCircuit, CircuitDevice } from "../power/device/cell-circuit.ts";
import type { Parameter } from "./process.ts";

/** A deviation from the nominal process, measured as in `Sensitivity`. */
export type Shift = Partial<Record<Parameter, number>>;

/** BSIM4's, for a card that gives none. */
const DEFAULT_OXIDE = 3e-9;

/** The electrical and physical thicknesses move together. `toxm` and `toxref`, at which the card was fitted, stay. */
function withOxide(model: FlatModel, share: number): FlatModel {
  const parameters = new Map(model.parameters);
  const [physical, offset] = [parameters.get("toxp"), parameters.get("dtox") ?? 0];
  const electrical = parameters.get("toxe") ?? (physical === undefined ? DEFAULT_OXIDE : physical + offset);
  parameters.set("toxm", parameters.get("toxm") ?? electrical);
  parameters.set("toxe", electrical * (1 + share));
  parameters.set("toxp", (physical ?? electrical - offset) + electrical * share);
  parameters.delete("dtox");
  return { ...model, parameters };
}

/** A cell of BSIM4 transistors as it would be made on a die with this shift. */
export function shiftCircuit(circuit: CellCircuit, { length = 0, threshold = 0, oxide = 0 }: Shift): CellCircuit {
  const models = new Map<FlatModel, FlatModel>();
  const devices = circuit.devices.map((device): CircuitDevice => {
    const { kind, model } = device;
    if (kind !== "m" || !model) return device;
    const drawn = device.parameters.get("l");
    if (drawn === undefined) throw new InputError(`a transistor of ${circuit.cell.name} has no length`, circuit.where);
    const volts = (device.parameters.get("delvto") ?? 0) + (model.type === "pmos" ? -threshold : threshold);
    if (!models.has(model)) models.set(model, oxide === 0 ? model : withOxide(model, oxide));
    const parameters = new Map([...device.parameters, ["l", drawn * (1 + length)], ["delvto", volts]]);
    return { ...device, model: models.get(model), parameters };
  });
  return { ...circuit, devices };
}
