import fc from "fast-check";
import { expect } from "vitest";
import { testWith } from "../support/needs.ts";
import { differences } from "./support.ts";

const seed = 2026;

function compareWithTclsh(name: string, snippet: fc.Arbitrary<string>, numRuns: number) {
  testWith("tclsh")(`generated ${name} agree with tclsh`, () => {
    expect(differences(fc.sample(snippet, { seed, numRuns })).slice(0, 8)).toEqual([]);
  });
}

const oneOf = (words: string) => fc.constantFrom(...words.split(" "));

/** A word that stands for any text over `alphabet`, written without relying on our own quoting. */
function awkwardWord(alphabet: string, maxLength: number) {
  const character = fc
    .constantFrom(...alphabet)
    .map((text) => `\\u${text.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return fc.array(character, { maxLength }).map((characters) => `"${characters.join("")}"`);
}

const listWord = awkwardWord('ab {}{}[]$;"\\#\n\t', 6);
compareWithTclsh(
  "list quoting",
  fc.array(listWord, { maxLength: 4 }).map((words) => `list ${words.join(" ")}`),
  2000,
);
compareWithTclsh(
  "list parsing",
  awkwardWord('abn1  {}"\\\n', 9).map((word) => `list {*}[join [list ${word}]]`),
  1500,
);
compareWithTclsh(
  "scripts",
  awkwardWord('aa  {}[]$;"\\#\n()', 8).map(
    (word) => `set a 1; proc a args {}; list [info complete ${word}] [catch [join [list list ${word}]] m] $m`,
  ),
  2000,
);

const integer = fc
  .oneof(fc.integer({ min: -9, max: 9 }), fc.integer(), fc.maxSafeInteger(), fc.bigInt(-(2n ** 70n), 2n ** 70n))
  .map(String);
const double = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value.toExponential()),
  fc.integer({ min: -99999, max: 99999 }).map((value) => (value / 1000).toFixed(3)),
  fc.integer({ min: -99, max: 99 }).map((value) => (value / 16).toFixed(4)),
);
const { expression } = fc.letrec<{ expression: string; compound: string }>((tie) => ({
  expression: fc.oneof({ maxDepth: 4 }, integer, double, tie("compound"), tie("compound"), tie("compound")),
  compound: fc.oneof(
    fc
      .tuple(tie("expression"), oneOf("+ - * / + - * / % < <= == != > && || & | ^"), tie("expression"))
      .map((parts) => parts.join(" ")),
    fc
      .tuple(oneOf("- ! ~ abs int round double entier wide +"), tie("expression"))
      .map(([name, operand]) => `${name}(${operand})`),
    fc.tuple(integer, oneOf("** << >>"), fc.nat(40)).map((parts) => `(${parts.join(" ")})`),
    fc.tuple(tie("expression"), tie("expression"), tie("expression")).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
  ),
}));
// The product keeps tclsh from handing back a literal as spelt, which it does for some constant conditionals.
compareWithTclsh(
  "expressions",
  expression.map((text) => `expr {(${text}) * 1}`),
  3000,
);

const field = fc.tuple(
  fc.constantFrom("", "-", "+", "0", " ", "#"),
  fc.constantFrom("", "9"),
  fc.constantFrom("", ".0", ".1", ".3", ".12"),
);
const conversion = fc.oneof(fc.tuple(oneOf("f e g G"), double), fc.tuple(oneOf("d x o b lld"), integer));
compareWithTclsh(
  "formats",
  fc.tuple(field, conversion).map(([parts, [letter, value]]) => `format {%${parts.join("")}${letter}} ${value}`),
  2000,
);

const { pattern } = fc.letrec<{ pattern: string; branch: string; atom: string }>((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    oneOf("a b . [ab] \\d"),
    oneOf("a b"),
    tie("pattern").map((inside) => `(${inside})`),
  ),
  branch: fc
    .array(fc.tuple(tie("atom"), fc.constantFrom("", "", "", "*", "+", "?", "*?", "{1,2}")), {
      minLength: 1,
      maxLength: 3,
    })
    .map((pieces) => pieces.flat().join("")),
  pattern: fc.array(tie("branch"), { minLength: 1, maxLength: 2 }).map((branches) => branches.join("|")),
}));
compareWithTclsh(
  "regular expressions",
  fc.tuple(pattern, awkwardWord("aab1", 7)).map(([text, subject]) => `regexp -inline -indices {${text}} ${subject}`),
  2000,
);

const variable = oneOf("a b c");
const small = fc.nat(3);
const listChange = fc.oneof(
  fc.tuple(variable, fc.nat(99)).map(([name, item]) => `lappend ${name} ${item}`),
  fc.tuple(variable, small, fc.nat(99)).map(([name, index, item]) => `catch {lset ${name} ${index} ${item}}`),
  fc
    .tuple(
      variable,
      variable,
      fc.constantFrom("lrange @ 1 end", "lreplace @ end end", "lassign @ x", "lmap x @ {set x}"),
    )
    .map(([to, from, part]) => `set ${to} [${part.replace("@", `$${from}`)}]; lappend ${to} 7`),
);
const dictChange = fc
  .tuple(oneOf("set incr lappend unset"), variable, small, fc.nat(99))
  .map(([action, name, key, value]) => `catch {dict ${action} ${name} ${key} ${action === "unset" ? "" : value}}`);
for (const [kind, change] of Object.entries({ lists: listChange, dictionaries: dictChange })) {
  const copy = fc.tuple(variable, variable).map(([to, from]) => `set ${to} $${from}; lappend kept $${from}`);
  const steps = fc.array(fc.oneof(change, change, change, copy), { minLength: 100, maxLength: 200 });
  compareWithTclsh(
    `changes to shared ${kind}`,
    steps.map((lines) => `set a [set b [set c {0 1 2 3}]]; ${lines.join("; ")}; list $a $b $c $kept`),
    100,
  );
}
