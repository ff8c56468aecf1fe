// `Neighbourhoods.stencil` for scattered nodes with no wall in the way, which are nearly all. It gives the same members in the same order.
// `stencils/finder.ts` writes the record that describes the search.
import { item, number, setItem, setNumber } from './lists';
import { ownSpace } from './own';

const deepest = 256;

let size = 0, room = 0;
/** As in `PointTree`. */
let cells: usize = 0, splits: usize = 0, links: usize = 0, coordinates: usize = 0;
/** For each point, the spacing at its node; negative where a wall may be near. */
let spacings: usize = 0;
let squares: usize = 0, found: usize = 0, stack: usize = 0;

function roomFor(count: i32): i32 {
    return 16 * count + 64;
}

export function searchBytes(count: i32): i32 {
    return 12 * roomFor(count) + 4 * deepest + 64;
}

/** Returns how many points lie within a radius, or −1 if there is no room for them. */
function search(x: f64, y: f64, z: f64, radius: f64): i32 {
    const limit = radius * radius, tree = cells, next = links, places = coordinates, points = found, gaps = squares;
    let count = 0;
    for (let cell = 0, pending = 0; pending >= 0; cell = item(stack, max(0, --pending))) {
        for (let axis = item(tree, 4 * cell); axis >= 0; axis = item(tree, 4 * cell)) {
            const offset = (axis === 0 ? x : axis === 1 ? y : z) - number(splits, cell), lower = item(tree, 4 * cell + 1), side = <i32>(offset >= 0);
            if (pending === deepest) return -1;
            setItem(stack, pending, lower + 1 - side);
            pending += <i32>(abs(offset) <= radius);
            cell = lower + side;
        }
        if (count + item(tree, 4 * cell + 3) > room) return -1;
        for (let left = item(tree, 4 * cell + 3), member = item(tree, 4 * cell + 1); left > 0; left--, member = item(next, member)) {
            const at = places + 24 * member, dx = load<f64>(at) - x, dy = load<f64>(at, 8) - y, dz = load<f64>(at, 16) - z, square = dx * dx + dy * dy + dz * dz;
            setItem(points, count, member);
            setNumber(gaps, count, square);
            count += <i32>(square <= limit);
        }
    }
    return count;
}

/** As `selectSmallest`. */
function selectNearest(count: i32): void {
    const keys = squares, items = found, rank = size;
    for (let low = 0, high = count - 1; low < high && rank <= high;) {
        const pivot = number(keys, rank);
        let i = low, j = high;
        while (i <= j) {
            while (number(keys, i) < pivot) i++;
            while (number(keys, j) > pivot) j--;
            if (i <= j) {
                const key = number(keys, i), point = item(items, i);
                setNumber(keys, i, number(keys, j));
                setItem(items, i++, item(items, j));
                setNumber(keys, j, key);
                setItem(items, j--, point);
            }
        }
        if (j < rank) low = i;
        if (rank < i) high = j;
    }
}

/** Leaves a node's members at the start of `found`, unless it needs more care. `lengths` holds the first radius and the tie break, in spacings, and then the domain's extent. */
function findMembers(node: i32, lengths: usize, pointCount: i32): bool {
    const step = number(spacings, node), own = coordinates + 24 * node, list = spacings;
    const x = load<f64>(own) + step * number(lengths, 1), y = load<f64>(own, 8) + step * number(lengths, 2), z = load<f64>(own, 16) + step * number(lengths, 3);
    for (let radius = step * number(lengths, 0); step > 0 && radius <= number(lengths, 4); radius *= 1.25) {
        const count = search(x, y, z, radius);
        if (count < 0 || count === pointCount) return false;
        let varies = false;
        for (let i = 0; i < count && count >= size; i++) {
            const other = number(list, item(found, i));
            if (other === step) continue;
            if (other < 0) return false;
            varies = varies || step / other > 1.2;
            setNumber(squares, i, number(squares, i) * (step / other));
        }
        if (count >= (varies ? 1.6 : 1) * size) {
            selectNearest(count);
            return true;
        }
    }
    return false;
}

/** Writes the members' offsets from the node, within the unit ball, and returns that ball's radius. */
function writeOffsets(node: i32, points: usize): f64 {
    const own = coordinates + 24 * node, xy = v128.load(own), z = load<f64>(own, 16), end = points + 24 * size;
    let farthest: f64 = 0;
    for (let i = 0, out = points; i < size; i++, out += 24) {
        const at = coordinates + 24 * item(found, i), flat = f64x2.sub(v128.load(at), xy), dz = load<f64>(at, 16) - z, both = f64x2.mul(flat, flat);
        const square = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1) + dz * dz;
        v128.store(out, flat);
        store<f64>(out, dz, 16);
        farthest = square > farthest ? square : farthest;
    }
    const radius = sqrt(farthest), shrink = 1 / radius;
    for (let at = points; at < end; at += 8) store<f64>(at, load<f64>(at) * shrink);
    return radius;
}

/**
 * @param record eight integers: the size, the number of points, and the addresses of the five lists and of the lengths
 * @param scales out: three equal lengths for each stencil, or zeroes for one that is left to the caller
 */
export function findStencils(record: usize, nodes: usize, count: i32, members: usize, points: usize, scales: usize): void {
    size = item(record, 0);
    cells = item(record, 2);
    splits = item(record, 3);
    links = item(record, 4);
    coordinates = item(record, 5);
    spacings = item(record, 6);
    room = roomFor(size);
    squares = ownSpace;
    found = squares + 8 * room;
    stack = found + 4 * room;
    for (let k = 0; k < count; k++) {
        const isFound = findMembers(item(nodes, k), item(record, 7), item(record, 1)), radius = isFound ? writeOffsets(item(nodes, k), points + 24 * size * k) : 0;
        if (isFound) memory.copy(members + 4 * size * k, found, 4 * size);
        for (let axis = 0; axis < 3; axis++) setNumber(scales, 3 * k + axis, radius);
    }
}
