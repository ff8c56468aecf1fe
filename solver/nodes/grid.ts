import type { Choice } from '../../language/index.js';
import { Failure, formatBrief, formatPoint, type Warn } from '../failure.js';
import type { Geometry } from '../geometry/boundary.js';
import type { Domain } from '../geometry/domain.js';
import { type Arc, crossingOf } from '../geometry/loops.js';
import type { Piece } from '../geometry/outline.js';
import { evenly } from '../geometry/roots.js';
import { angleBetween, cloudOf, distance, type Vector } from '../geometry/vectors.js';
import { boundaryNodes } from './boundary-nodes.js';
import { isValueCondition, singularPoints } from './corners.js';
import { refuseBeyondLimit } from './count.js';
import { Grid } from './grid-lines.js';
import type { NodeSet } from './node-set.js';
import { gridSurfaceNodes } from './surface-nodes.js';

/** Along the longest side, by dimension. */
const defaultCells = [400, 60, 14];
/** Nodes closer than this many cells would make near twins in a stencil. Of two, the boundary's or the corner's stays. */
const closest = 0.4013;
/** The same where values are given, for the methods that need each line's own crossing. */
const closestHeld = 0.02;
/** The most that the boundary may turn between two nodes, in radians. */
const sharpestTurn = 0.8;

export function lineCounts({ box, dimension, volume }: Domain, { options, range }: Choice): number[] {
    const [points, spacing] = [options.points, options.spacing] as (number[] | undefined)[];
    if (points && spacing) {
        throw new Failure('input', "Give 'points' or 'spacing', not both.", range, 'argument');
    }
    // A method may ask for another number of cells along the longest side.
    const cells = Number(options.cells ?? defaultCells[dimension - 1]), fewest = Math.min(cells, dimension === 3 ? 6 : 20);
    const sides = box.low.slice(0, dimension).map((low, axis) => box.high[axis] - low);
    const fallback = Math.max(...sides) / cells;
    const counts = points ?? sides.map((side, axis) =>
        Math.max(spacing ? 2 : fewest, Math.round(side / (spacing?.[axis] ?? fallback) + 0.013)) + 1);
    const all = counts.reduce((product, count) => product * count);
    // The whole box is visited, so a sliver of a domain must not excuse a huge grid.
    refuseBeyondLimit(dimension, all * Math.max(0.02, volume / sides.reduce((product, side) => product * side)) - 1e-3, range, false, options.most as number | undefined);
    return counts;
}

export function gridCount(domain: Domain, choice: Choice): number {
    const { box, volume } = domain;
    return lineCounts(domain, choice).reduce((product, count, axis) => product * count / (box.high[axis] - box.low[axis]), volume);
}

export function gridNodes(geometry: Geometry, choice: Choice, warn: Warn): NodeSet {
    const { domain, domain: { box, dimension } } = geometry;
    const counts = lineCounts(domain, choice);
    const [stretches, foci] = [choice.options.stretch, choice.options.focus].map(given => counts.map((_, axis) => (typeof given === 'number' ? given : (given as number[])[axis])));
    const grid = new Grid(counts.map((count, axis) => stretchedLines(box.low[axis], box.high[axis], count, stretches[axis], foci[axis])));
    const clearance = choice.options.clearance as number | undefined ?? closest;
    const arcsOf: Arc[][] = domain.patches.map(() => []);
    if (domain.dimension === 2) {
        domain.loops.arcs.forEach(arc => arcsOf[arc.stretch].push(arc));
    }
    let missed: Vector | undefined;
    const boundary = domain.dimension === 3 ? gridSurfaceNodes(domain, grid, closest) : boundaryNodes(domain, (piece, index) => {
        const crossings = gridCrossings(grid, piece, arcsOf[index], choice.options.everyCrossing && isHeld(geometry, index) ? closestHeld : closest);
        const filled = followTurns(piece, arcsOf[index], crossings);
        missed ??= filled.length > crossings.length ? piece.curve.at(filled.find(s => !crossings.includes(s)) ?? piece.from) : undefined;
        return filled;
    });
    if (missed) {
        warn(`The grid is too coarse for the curve near ${formatPoint(missed, dimension, domain.size)}. Use more points, or scattered nodes.`, choice.range);
    }
    const points = [...boundary.points];
    for (const [y, z] of (grid.lines.at(2) ?? [0]).flatMap(level => (grid.lines.at(1) ?? [0]).map(row => [row, level]))) {
        for (const x of grid.lines[0]) {
            const point: Vector = [x, y, z];
            const wall = domain.contains(point) ? domain.nearestBoundary(point, clearance * Math.max(...grid.cellSize(point)))?.point ?? false : point;
            if (!wall || distance(grid.inCells(wall), grid.inCells(point)) > clearance) {
                points.push(point);
            }
        }
    }
    const cell = counts.reduce((product, count, axis) => product * (box.high[axis] - box.low[axis]) / (count - 1), 1);
    const list = (values: number[]): string =>
        (new Set(values).size === 1 ? formatBrief(values[0]) : `(${values.map(value => formatBrief(value)).join(', ')})`);
    const unusual = { stretch: stretches, focus: foci, clearance: clearance === closest || points.length === counts.reduce((all, count) => all * count) ? [] : [clearance] };
    return {
        domain, boundary, grid,
        count: points.length,
        points: cloudOf(points),
        spacing: Float64Array.from(points, point => Math.min(...grid.cellSize(point))),
        resolution: cell ** (1 / dimension),
        singular: singularPoints(geometry, boundary),
        description: `grid(points: ${list(counts)}${Object.entries(unusual).filter(([, values]) => values.some(value => value > 0)).map(([name, values]) => `, ${name}: ${list(values)}`).join('')})`,
    };
}

/** Whether given values make up at least half of a patch's conditions. */
function isHeld({ rules }: Geometry, patch: number): boolean {
    const conditions = rules[patch].flatMap(rule => rule.conditions);
    return conditions.length > 0 && 2 * conditions.filter(isValueCondition).length >= conditions.length;
}

function stretchedLines(low: number, high: number, count: number, stretch: number, focus: number): number[] {
    const toMiddle = (xi: number): number => (focus < 1e-6 ? xi : Math.sinh(Math.asinh(focus) * xi) / focus);
    const toEnds = (xi: number): number => (stretch < 1e-6 ? xi : Math.tanh(stretch * xi) / Math.tanh(stretch));
    const clustered = (xi: number): number => low + (high - low) * (1 + toEnds(toMiddle(xi))) / 2;
    return Math.max(stretch, focus) < 1e-6 ? evenly(low, high, count - 1) : [low, ...evenly(-1, 1, count - 1).slice(1, -1).map(clustered), high];
}

/** The parameters at which grid lines cut a piece, thinned so that no two are near twins. */
function gridCrossings(grid: Grid, piece: Piece, arcs: readonly Arc[], least: number): number[] {
    const all = arcs.flatMap(arc => grid.lines.flatMap((lines, axis) => {
        const [low, high] = [arc.box.low[axis], arc.box.high[axis]];
        const alongLine = grid.inCells(arc.box.high)[axis] - grid.inCells(arc.box.low)[axis] < 1e-9;
        return alongLine ? [] : lines.slice(grid.cellIndex(axis, low), grid.cellIndex(axis, high) + 2)
            // A line that grazes the arc's end counts, on whichever side round-off puts it.
            .filter(level => level >= low - 1e-9 * (high - low) && level <= high + 1e-9 * (high - low))
            .map(level => crossingOf(arc, axis, Math.min(Math.max(level, low), high)));
    })).sort((a, b) => (a - b) * (piece.to - piece.from));
    const end = grid.inCells(piece.end);
    let last = grid.inCells(piece.start);
    return all.filter(s => {
        const here = grid.inCells(piece.curve.at(s));
        const kept = distance(here, last) > least && distance(here, end) > least;
        last = kept ? here : last;
        return kept;
    });
}

/** Adds parameters wherever the curve would turn too far between two nodes. */
function followTurns(piece: Piece, arcs: readonly Arc[], stops: readonly number[]): number[] {
    const direction = Math.sign(piece.to - piece.from);
    const filled: number[] = [];
    let [next, turned] = [0, 0];
    for (const arc of arcs) {
        turned += Math.abs(angleBetween(piece.curve.velocity(arc.from), piece.curve.velocity(arc.to)));
        for (; next < stops.length && (stops[next] - arc.to) * direction <= 0; next++) {
            filled.push(stops[next]);
            turned = 0;
        }
        if (turned > 1.5 * sharpestTurn) {
            filled.push((arc.from + arc.to) / 2);
            turned = 0.75 * sharpestTurn;
        }
    }
    return filled;
}
