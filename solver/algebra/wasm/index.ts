// AssemblyScript. Pointers are byte offsets into the module's memory, which the caller lays out.
export { packingBytes, subtractProduct, usePackingSpace } from './multiply';
export { addUpdate, backwardFront, factorFront, forwardFront } from './front';
export { configureStencils, stencilInterpolants, stencilWeights, stencilWorkBytes } from './stencil';
export { addProducts, backSubstitute, eliminate, reflect } from './small';
