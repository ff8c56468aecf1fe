import { findEntry } from './catalogue/index.js';
import type { Primitive, Shape } from './problem.js';

/** The distinct primitives of a shape, in the order written. */
export function primitivesOf(shape: Shape): Primitive[] {
    const found = new Set<Shape>();
    const visit = (node: Shape): void => {
        if (!found.has(node)) {
            found.add(node);
            if ('left' in node) {
                visit(node.left);
                visit(node.right);
            }
        }
    };
    visit(shape);
    return [...found].filter((node): node is Primitive => !('left' in node));
}

export function sidesOf(primitive: Primitive): readonly string[] {
    return primitive.kind === 'file' ? primitive.figure.sides : primitive.kind === 'polygon' ? primitive.points.map((_, i) => `edge${i + 1}`) : findEntry('shape', primitive.kind)?.sides ?? [];
}
