// The language's public entry: all that the solver may import.
export * from './algebra/arithmetic.js';
export { atRest, differentiate, laggedPartial, NotDifferentiable, partial, rewrite, substitute, withoutTerms } from './algebra/differentiate.js';
export {
    axisNames, constant, ExpressionTooLarge, field, fieldKey, fieldTerms, isConstant, normal, operandsOf, subexpressions, totalOrder, Uses, variable,
    type Expr, type FieldTerm, type Orders,
} from './algebra/expression.js';
export { operations, steppingOperations } from './algebra/operations.js';
export { intervalAt, tableNumbered } from './algebra/tables.js';
export { limits } from './catalogue/limits.js';
export * from './diagnostic.js';
export { type Files, Unreadable } from './files.js';
export { fingerprint } from './fingerprint.js';
export { overRadius } from './lowering/calculus.js';
export { defaultChoice } from './lowering/choices.js';
export { explainExportFormat, extensionOf } from './lowering/outputs.js';
export { relationsOf, timeOrdersOf } from './lowering/solve.js';
export { entriesOf, mapEntries } from './lowering/values.js';
export type * from './problem.js';
export { primitivesOf, sidesOf } from './shapes.js';
export { readSource, type Overrides, type Source } from './source.js';
export { readStencil, type StencilProblem, type StencilTexts } from './stencil.js';
export { format } from './syntax/format.js';
export { longestFile } from './syntax/parse.js';
export { counted, quotedList } from './wording.js';

/** Loaded on demand, so that a solve does not pay for the protocol's start-up. */
export function loadLanguageServer(): Promise<typeof import('./services/server.js')> {
    return import('./services/server.js');
}
