import { expect, test } from "vitest";
import { checkAgreement } from "../../bench/compare.ts";

const answer = (wns: unknown, tns: unknown) => ({
  seconds: 1,
  megabytes: 1,
  output: `bench wns ${wns}\nbench tns ${tns}\n`,
});
const check = (wns: unknown, tns: unknown) => () =>
  checkAgreement("jpeg", { ours: answer(wns, tns), theirs: answer(-46.13, -8752.27) });

test("the benchmark accepts rounding, but no other answer than OpenSTA's", () => {
  expect(check(-46.131, -8752.3)).not.toThrow();
  expect(check(-46.2, -8752.27)).toThrow(/our wns is -46.2/);
  expect(check(-46.13, -8760)).toThrow(/our tns is -8760/);
  expect(check("NaN", -8752.27)).toThrow(/nothing matches/);
});
