import { expect, onTestFinished, test, vi } from "vitest";
import { runNgspice } from "../../src/power/device/ngspice.ts";
import { testWith } from "../support/needs.ts";
import { scratchFolder } from "../support/scratch.ts";

const deck = (body: string) => `test\n${body}\n.control\nop\nprint v(b)\nquit\n.endc\n.end\n`;
const divider = (volts: number) => deck(`v1 a 0 ${volts}\nr1 a b 1k\nr2 b 0 1k`);

testWith("ngspice")("gives each queued deck its own output, and a failure does not block the queue", async () => {
  const failures = Array.from({ length: 4 }, () =>
    runNgspice(deck("v1 b 0 1\nv2 b 0 2")).catch((error) => error.message),
  );
  const outputs = await Promise.all([2, 4, 6, 8, 10].map((volts) => runNgspice(divider(volts))));
  expect(outputs.map((output) => Number(output.match(/v\(b\) = (\S+)/)?.[1]))).toEqual([1, 2, 3, 4, 5]);
  for (const message of await Promise.all(failures)) expect(message).toMatch(/^ngspice failed: .*aborted/s);
});

test("says when ngspice is missing", async () => {
  vi.stubEnv("PATH", scratchFolder());
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(runNgspice(divider(1))).rejects.toThrow("ngspice is not on the PATH");
});
