const INFIX = /^([\p{L}\p{N}_]+)([-+*/])([\p{L}\p{N}_]+)$/u;
const OPERATOR = /(?<=.)[-+*/]/;

/** How Phase writes `x-1`. Of a longer expression, only the first operator is shown. */
export function asPrefix(text: string): string {
  const [, left = "a", operator = OPERATOR.exec(text)?.[0] ?? "+", right = "b"] =
    INFIX.exec(text.slice(0, 60)) ?? [];
  return `(${operator} ${left} ${right})`;
}
