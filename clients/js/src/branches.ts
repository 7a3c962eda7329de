// JavaScript counts any object as true, and gives it no say in `?:`, `if`, `&&` or `===`. A branch on a traced value
// would silently go one way, so the plain cases are looked for in the function's source.

const TEXT_AND_COMMENTS = /(["'`])(?:\\.|(?!\1)[^\\])*\1|\/\/.*|\/\*[^]*?\*\//g;
const PARAMETERS = /^(?:function[^(]*)?\(?([\w\s,]*)\)?\s*(?:=>|\{)/;
const CALLS = String.raw`(?:\s*\.\w+\((?:[^()]|\([^()]*\))*\))*`;

/** The source of a test that JavaScript would make of one of the function's parameters, if there is one. */
export function branchOnParameter(traced: object): string | undefined {
  const source = String(traced).replace(TEXT_AND_COMMENTS, '""');
  const header = PARAMETERS.exec(source);
  const body = source.slice(header?.[0].length);
  for (const name of header?.[1].match(/\w+/g) ?? []) {
    const word = String.raw`(?<![\w$.])${name}(?![\w$])`;
    const mayBeAnother = String.raw`${word}[\w\s,[\]{}]*(?:\)?\s*=>|\)\s*\{(?<!\bif\s*\([^(]*)|=(?!=)|\b(?:of|in)\b)`;
    if (new RegExp(mayBeAnother).test(body)) continue;
    const value = word + CALLS;
    const tests = String.raw`${value}\s*(?:\?(?![?.])|&&|\|\||[=!]==)|\b(?:if|while)\s*\(\s*!?${value}\s*\)`;
    const found = new RegExp(tests).exec(body);
    if (found) return found[0];
  }
  return undefined;
}
