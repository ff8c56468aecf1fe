// AssemblyScript. Pointers are byte offsets into the module's memory, which the caller lays out.
export { useOwnSpace } from './own';
export { packingBytes, subtractProduct } from './multiply';
export { factorColumns, halfWay, solveLower, solveUpper } from './front';
export { assembleFront, backwardFronts, factorFronts, forwardFronts, gatherSpills } from './tree';
export { stencilInterpolants, stencilWeights, stencilWorkBytes } from './stencil';
export { addProducts, backSubstitute, eliminate, reflect } from './small';
export { clear, multiplyRows, rowProducts, sweepRows } from './rows';
export { groupByKey, linkBothWays, placeEntries, sitesRead, touchedPlaces } from './graph';
export { dissect, dissectionBytes } from './dissection';
export { findStencils, searchBytes } from './neighbours';
