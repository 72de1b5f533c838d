const STEPS_PER_UNIT = 32;
const LIMIT = 40;
const POWERS = Float64Array.from({ length: 2 * LIMIT * STEPS_PER_UNIT + 2 }, (_, at) =>
  Math.exp(at / STEPS_PER_UNIT - LIMIT),
);

/** `Math.exp` to 0.05%. It is zero far below zero, and only rises in a straight line far above. */
export function fastExp(x: number): number {
  if (x <= -LIMIT) return 0;
  const steps = (x + LIMIT) * STEPS_PER_UNIT;
  const whole = x < LIMIT ? steps | 0 : 2 * LIMIT * STEPS_PER_UNIT;
  return POWERS[whole] * (1 + (steps - whole) / STEPS_PER_UNIT);
}
