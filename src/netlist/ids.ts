/** An index of one kind. A plain number passes for any id, as typed arrays need; an id of another kind does not. */
type Id<Kind extends string> = number & { readonly idKind?: Kind };

/** A library cell placed in the design. */
export type InstanceId = Id<"instance">;
/** A bit of a top-level port, or a pin of an instance. Ports come first. */
export type PinId = Id<"pin">;
/** Everything that is wired together, through all levels of hierarchy. */
export type NetId = Id<"net">;

export const NONE = -1;
