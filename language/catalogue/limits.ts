/** Input past these is refused before any work is done on it. */
export const limits = {
    nodes: 1_100_000,
    /** Of a grid that is solved line by line or cell by cell. */
    nodesByLines: 1_100_000,
    nodesInSpace: 250_000,
    /** The same where the weights or the solver are not the lean ones. Factors fill in far more in 3D. */
    factoredNodes: 400_000,
    factoredNodesInSpace: 80_000,
    /** A global method takes the cube of its nodes in time. */
    globalNodes: 2500,
    /** Of one integrated network: on a grid, and on scattered nodes in the plane. In 3D the second is halved. */
    networkNodes: 4000,
    scatteredNetworkNodes: 1800,
    /** Of a network that is solved for its weights, times the dimension. */
    weightNodes: 1600,
    /** Of a grid line whose nodes are all coupled. */
    lineNodes: 2001,
    runs: 1000,
    steps: 1_000_000,
    /** Those that `space_time` solves together. */
    jointSteps: 400,
    /** The weights of all the control volumes of a method. */
    cellWeights: 60_000_000,
    polygonPoints: 20_000,
    shapes: 1000,
    nesting: 64,
    /** Distinct subexpressions, with all their derivatives. */
    terms: 300_000,
    /** Of a drawing, a mesh or a table. */
    fileBytes: 100_000_000,
    tableRows: 1_000_000,
    /** Straight or curved, in one outline. */
    segments: 200_000,
    triangles: 500_000,
    /** The smooth faces of a solid from a file, or the stretches between the corners of an outline. */
    faces: 20_000,
} as const;
