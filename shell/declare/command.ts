import type { Context } from "../context.ts";
import type { Kind } from "../objects/objects.ts";
import type { Value } from "../tcl/index.ts";

/** How to read one word of a command. */
export interface ValueType<T> {
  /** Stands for the value in usage lines, and tells completion what to offer. */
  readonly label: string;
  /** For objects: the kinds that a name may mean. */
  readonly kinds?: readonly Kind[];
  /** `position` is where the word stood in the command, for options whose order matters. */
  parse(value: Value, context: Context, position?: number): T;
}

/** An option, or an operand: a word that goes by its position. */
export interface Parameter<T> {
  readonly help: string;
  /** Missing for a flag. */
  readonly type?: ValueType<unknown>;
  readonly required: boolean;
  readonly repeats: boolean;
  /** Turns the values given, in order, into what the command receives. */
  combine(values: readonly unknown[]): T;
}

export type Parameters = Readonly<Record<string, Parameter<unknown>>>;
export type Arguments<P extends Parameters> = { readonly [Name in keyof P]: ReturnType<P[Name]["combine"]> };

export function flag(help: string): Parameter<boolean> {
  return { help, required: false, repeats: false, combine: (values) => values.length > 0 };
}

export function required<T>(type: ValueType<T>, help: string): Parameter<T> {
  return { help, type, required: true, repeats: false, combine: (values) => values[0] as T };
}

export function optional<T>(type: ValueType<T>, help: string): Parameter<T | undefined> {
  return { ...required(type, help), required: false };
}

export function repeated<T>(type: ValueType<T>, help: string): Parameter<readonly T[]> {
  return { help, type, required: false, repeats: true, combine: (values) => values as T[] };
}

export interface Signature<Options extends Parameters = Parameters, Operands extends Parameters = Parameters> {
  readonly name: string;
  /** Other timers' names for it. */
  readonly aliases?: readonly string[];
  readonly summary: string;
  readonly example: string;
  readonly options?: Options;
  readonly operands?: Operands;
  /** Whether it takes `> file` and `>> file`. */
  readonly redirects?: boolean;
}

export function namesOf({ name, aliases = [] }: Signature): string[] {
  return [name, ...aliases];
}

export interface Redirection {
  readonly path: string;
  readonly append: boolean;
}

/** A command, declared once: argument checking, `help` and the command reference all come from this. */
export interface Command extends Signature {
  /** Missing for a flow, which is a Tcl procedure of the same name. */
  run?(args: Arguments<Parameters>, context: Context, redirection: Redirection | undefined): Value | undefined;
}

export interface Topic {
  readonly title: string;
  readonly commands: readonly Command[];
}

export type NoParameters = Record<never, never>;

export function command<Options extends Parameters = NoParameters, Operands extends Parameters = NoParameters>(
  signature: Signature<Options, Operands>,
  run: (args: Arguments<Options & Operands>, context: Context) => Value | undefined,
): Command {
  return { ...signature, run: (args, context) => run(args as Arguments<Options & Operands>, context) };
}

/** A command that returns nothing. */
export function action<Options extends Parameters = NoParameters, Operands extends Parameters = NoParameters>(
  signature: Signature<Options, Operands>,
  run: (args: Arguments<Options & Operands>, context: Context) => void,
): Command {
  return command(signature, (args, context) => void run(args, context));
}
