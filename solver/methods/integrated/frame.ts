import { difference, distance, pointAt, vectorBy, type Vector } from '../../geometry/vectors.js';
import type { Neighbourhoods } from '../../stencils/neighbourhoods.js';
import { whereIs } from '../method.js';

/** Points in the unit of length that the networks work in. A least norm depends on that unit, so the problem's own will not do. */
export interface Frame {
    dimension: number;
    unit: number;
    places: readonly Vector[];
    /** From a point to its nearest neighbour, along an axis or in any direction. Where a boundary cuts a grid, the cut does not count. */
    gap(point: number, axis?: number): number;
    /** A length of the problem's in this unit, rounded so that steps that are alike are equal. */
    step(length: number): number;
    /** For a message: nothing, or words that start with a space. */
    where(point: number): string;
}

/** @param given the unit; by default the longest side of the domain's box */
export function frameOf(around: Neighbourhoods, given?: number): Frame {
    const { nodes, nodes: { grid, domain: { box, dimension } } } = around, side = Math.max(...difference(box.high, box.low)), unit = given ?? side;
    const origin = vectorBy(axis => Math.min(Math.max(0, box.low[axis]), box.high[axis]));
    // On whole multiples of one tiny length, differences are exact. Stencils that are alike are then the same to the last bit.
    const grain = 2 ** (Math.ceil(Math.log2(side / unit)) - 50), snapped = (value: number): number => Math.round(value / unit / grain) * grain;
    const levels = grid?.lines.map((lines, axis) => {
        const step = (lines[lines.length - 1] - lines[0]) / (lines.length - 1), even = lines.every((line, i) => Math.abs(line - lines[0] - i * step) < 1e-9 * step);
        return lines.map((line, i) => (even ? snapped(lines[0] - origin[axis]) + i * snapped(step) : snapped(line - origin[axis])));
    }) ?? [];
    const gaps = levels.map(lines => lines.map((line, i) => Math.min(line - (lines[i - 1] ?? -Infinity), (lines[i + 1] ?? Infinity) - line)));
    const points = Array.from(nodes.spacing.subarray(0, nodes.count), (_, node) => pointAt(nodes.points, node)), cells = points.map(point => grid?.inCells(point));
    const places = points.map((point, node) => vectorBy(axis => {
        const cell = cells[node]?.[axis] ?? NaN;
        return axis < dimension && Math.abs(cell - Math.round(cell)) < 1e-9 ? levels[axis][Math.round(cell)] : snapped(point[axis] - origin[axis]);
    }));
    const along = (node: number, axis: number): number => gaps[axis][Math.min(Math.max(0, Math.round(cells[node]?.[axis] ?? 0)), gaps[axis].length - 1)];
    const nearest = places.map((place, node) => (grid ? Math.min(...gaps.map((_, axis) => along(node, axis)))
        : distance(place, places[around.sorted(node, 4)?.slice(1).find(other => other < nodes.count) ?? node]) || nodes.spacing[node] / unit));
    return {
        dimension, unit, places, gap: (node, axis) => (grid && axis !== undefined ? along(node, axis) : nearest[node]),
        step: span => 256 * snapped(span / 256), where: node => ` near ${whereIs(nodes, node)}`,
    };
}

/** A frame for loose points on a line, which `add` enters. */
export function lineFrame(unit: number): Frame & { add(position: number, gap: number): number } {
    const places: Vector[] = [], gaps: number[] = [], step = (span: number): number => Math.round(span / unit * 2 ** 50) / 2 ** 50;
    return { dimension: 1, unit, places, step, gap: point => gaps[point], where: () => '', add: (position, gap) => gaps.push(step(gap)) && places.push([step(position), 0, 0]) - 1 };
}
