import { type Cloud, gather, pointAt, type Vector } from '../geometry/vectors.js';
import type { NodeSet } from './node-set.js';
import { PointTree } from './point-tree.js';

/** The nearest point of a tree that has any. */
export function nearestIn(tree: PointTree, point: Vector, firstRadius: number): number {
    for (let radius = firstRadius; ; radius *= 2) {
        const count = tree.search(point, radius);
        if (count > 0) {
            return tree.found[tree.squares.subarray(0, count).reduce((best, square, i, all) => (square < all[best] ? i : best), 0)];
        }
    }
}

const trees = new WeakMap<NodeSet, PointTree>();

function nodeTree(nodes: NodeSet): PointTree {
    const tree = trees.get(nodes) ?? new PointTree(nodes.domain.box);
    while (tree.count < nodes.count) {
        tree.add(pointAt(nodes.points, tree.count));
    }
    trees.set(nodes, tree);
    return tree;
}

export function nearestNodes(nodes: NodeSet, cloud: Cloud): Int32Array {
    const tree = nodeTree(nodes);
    let last = 0;
    return Int32Array.from(cloud[0], (_, i) => (last = nearestIn(tree, pointAt(cloud, i), 0.8 * nodes.spacing[last])));
}

export function spacingAt(nodes: NodeSet, cloud: Cloud): Float64Array {
    return cloud === nodes.points ? nodes.spacing : gather(nodes.spacing, nearestNodes(nodes, cloud));
}
