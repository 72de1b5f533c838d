import type { IntList } from "../../int-list.ts";
import * as ascii from "../ascii.ts";
import { LIMITS } from "../limits.ts";
import { binary, parseBased } from "./literals.ts";
import { SIGN_MARK } from "./module.ts";
import type { Parameters } from "./parameters.ts";
import { SYNTHESISE_FIRST, type VerilogScanner } from "./scanner.ts";
import type { WireTable } from "./wire-table.ts";

const {
  APOSTROPHE,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  EQUALS,
  MINUS,
  OPEN_BRACE,
  OPEN_BRACKET,
  OPEN_PAREN,
  PLUS,
} = ascii;

const OPERATOR = ascii.byteClass(/[-~!&|^+*/?<>%(=]/);

/** Reads what may stand in a connection or on a side of an `assign`. */
export class BitsParser {
  constructor(
    private readonly scanner: VerilogScanner,
    private readonly wires: WireTable,
    private readonly parameters: Parameters,
  ) {}

  /**
   * Appends the bits of a name, slice, constant or concatenation, left bit first.
   * True if it was a lone constant, which is for `fitConstant` to make as wide as its place.
   */
  parse(into: IntList): boolean {
    const start = into.length;
    const constant = this.parseTerm(into, 0);
    this.scanner.spend(into.length - start);
    return constant;
  }

  private parseTerm(into: IntList, depth: number): boolean {
    const { scanner, wires } = this;
    let constant = false;
    if (scanner.atName()) {
      const { at } = scanner;
      const name = scanner.name("a net");
      const wire = wires.find(name);
      if (wire === undefined && this.parameters.has(name)) {
        scanner.at = at;
        constant = this.parseNumbered(into, depth);
      } else if (scanner.accept(OPEN_BRACKET)) this.parseSlice(name, into);
      else wires.pushWhole(wire ?? wires.declare(name, undefined), into);
    } else if (scanner.accept(OPEN_BRACE)) this.parseConcatenation(into, depth + 1);
    else if (scanner.atDigit() || scanner.peek() === APOSTROPHE || (depth > 0 && scanner.peek() === OPEN_PAREN)) {
      constant = this.parseNumbered(into, depth);
    } else {
      this.refuseOperator();
      scanner.unexpected("a net or a constant");
    }
    this.refuseOperator();
    return constant;
  }

  private parseSlice(name: number, into: IntList): void {
    const { scanner, parameters, wires } = this;
    const from = parameters.constant();
    if (scanner.accept(CLOSE_BRACKET)) {
      wires.pushSlice(name, from, from, into);
      return;
    }
    const step = scanner.accept(PLUS) ? 1 : scanner.accept(MINUS) ? -1 : 0;
    if (!scanner.accept(COLON)) scanner.unexpected('"]" after the index');
    const second = parameters.constant();
    scanner.expect(CLOSE_BRACKET, "after the index");
    if (step !== 0 && second < 1) scanner.fail("a part of a bus needs at least one bit");
    const to = step === 0 ? second : from + step * (second - 1);
    // `[base +: width]` runs the way its bus does.
    if (step !== 0 && step !== wires.stepOf(name)) wires.pushSlice(name, to, from, into);
    else wires.pushSlice(name, from, to, into);
  }

  private parseConcatenation(into: IntList, depth: number): void {
    const { scanner } = this;
    if (depth > LIMITS.expressionNesting)
      scanner.fail(`concatenations are nested more than ${LIMITS.expressionNesting} deep`);
    const start = into.length;
    do {
      this.parseTerm(into, depth);
      if (into.length - start > LIMITS.busWidth) scanner.refuseWidth();
    } while (scanner.accept(COMMA));
    scanner.expect(CLOSE_BRACE, "to close the concatenation");
  }

  /** A constant, or the count of a replication. */
  private parseNumbered(into: IntList, depth: number): boolean {
    const { scanner } = this;
    const start = scanner.place;
    const size = scanner.atDigit() ? scanner.integer() : undefined;
    if (scanner.peek() === APOSTROPHE && (size !== undefined || depth === 0)) {
      const { bits, isNegative } = parseBased(scanner, size);
      if (depth === 0 || scanner.peek() !== OPEN_BRACE) {
        if (depth === 0 && isNegative) into.push(SIGN_MARK);
        for (const bit of bits) into.push(bit);
        return true;
      }
    }
    scanner.place = start;
    const value = this.parameters.constant();
    if (depth > 0) this.replicate(value, into, depth);
    else {
      if (value < 0) into.push(SIGN_MARK);
      for (const bit of binary(BigInt.asUintN(value < 0 ? 64 : 53, BigInt(value)))) into.push(bit);
    }
    return depth === 0;
  }

  private replicate(count: number, into: IntList, depth: number): void {
    const { scanner } = this;
    if (!scanner.accept(OPEN_BRACE)) scanner.fail("a constant in a concatenation needs a size");
    if (count < 0) scanner.fail(`nothing can be repeated ${count} times`);
    const start = into.length;
    this.parseConcatenation(into, depth + 1);
    const end = into.length;
    if (count * Math.max(1, end - start) > LIMITS.busWidth) scanner.refuseWidth();
    if (count === 0) {
      scanner.spend(end - start);
      into.length = start;
    }
    for (let copy = 1; copy < count; copy++) for (let at = start; at < end; at++) into.push(into.items[at]);
  }

  private refuseOperator(): void {
    const { scanner } = this;
    const byte = scanner.peek();
    if (OPERATOR[byte] !== 1 || (byte === EQUALS && scanner.bytes[scanner.at + 1] !== EQUALS)) return;
    scanner.fail(`"${String.fromCharCode(byte)}" makes this an expression. ${SYNTHESISE_FIRST}`);
  }
}
