// A scene as pixels, by a depth buffer of our own: remote and virtual desktops often have no WebGL.
import { at, drawingWidth, type Drawing, stroke, text } from './axes.js';
import { type Bands, colourBarWidth, drawColourBar } from './colour-bar.js';
import { formatNumber } from './numbers.js';
import type { Scene } from './scene.js';

export const [sceneHeight, usualOrbit] = [400, [0.6, 0.5, 1]];
const shades = 512;

/** Right, down and away from the eye, in the drawing's pixels: three factors and an offset for each. */
function cameraOf([turn, tip, zoom]: readonly number[], bands: Bands): number[][] {
    const [cos, sin, level, rise] = [Math.cos(turn), Math.sin(turn), Math.cos(tip), Math.sin(tip)];
    return [[cos, -sin, 0], [-rise * sin, -rise * cos, -level], [level * sin, level * cos, -rise]]
        .map((way, k) => [...way.map(part => 385 * zoom * part), [(drawingWidth - colourBarWidth(bands)) / 2 + 10, sceneHeight / 2, 0][k]]);
}

function channelsOf(colour: string): number[] {
    return colour.startsWith('#') ? [1, 3, 5].map(start => parseInt(colour.slice(start, start + 2), 16)) : colour.match(/\d+/g)?.map(Number) ?? [];
}

/** @param density pixels to each of the drawing's */
export function paint({ corners }: Scene, bands: Bands, orbit: readonly number[], density: number): { pixels: Uint8ClampedArray<ArrayBuffer>; width: number; height: number } {
    const [width, height] = [drawingWidth, sceneHeight].map(side => Math.round(side * density)), pixels = new Uint8ClampedArray(4 * width * height), depths = new Float32Array(width * height).fill(Infinity);
    const [low, high] = bands.range, perValue = (shades - 1) / (high - low), right = (drawingWidth - colourBarWidth(bands) + 16) * density, camera = cameraOf(orbit, bands);
    const palette = Uint8Array.from(Array.from({ length: shades }, (_, k) => channelsOf(bands.colours[bands.levels.filter(level => level <= low + k / perValue).length])).flat());
    const seen = corners.map((value, i) => {
        const way = camera[i & 3], first = i - (i & 3);
        return way ? density * (way[0] * corners[first] + way[1] * corners[first + 1] + way[2] * corners[first + 2] + way[3]) : (value - low) * perValue;
    });
    for (let first = 0; first < seen.length; first += 12) {
        const x = seen[first], y = seen[first + 1], z = seen[first + 2], shade = seen[first + 3];
        const bx = seen[first + 4] - x, by = seen[first + 5] - y, bz = seen[first + 6] - z, cx = seen[first + 8] - x, cy = seen[first + 9] - y, cz = seen[first + 10] - z, area = bx * cy - cx * by;
        const nx = by * cz - bz * cy, ny = bz * cx - bx * cz, light = 0.62 + 0.38 * Math.abs(0.3 * nx + 0.45 * ny + 0.84 * area) / Math.sqrt(nx * nx + ny * ny + area * area);
        for (let j = Math.max(0, Math.ceil(y + Math.min(0, by, cy))), lastRow = Math.min(height - 1, y + Math.max(0, by, cy)); j <= lastRow; j++) {
            for (let i = Math.max(0, Math.ceil(x + Math.min(0, bx, cx))), lastColumn = Math.min(right, x + Math.max(0, bx, cx)); i <= lastColumn; i++) {
                const b = ((i - x) * cy - (j - y) * cx) / area, c = ((j - y) * bx - (i - x) * by) / area, depth = z + b * bz + c * cz, pixel = j * width + i;
                const own = shade + b * (seen[first + 7] - shade) + c * (seen[first + 11] - shade);
                if (b >= -1e-4 && c >= -1e-4 && b + c <= 1.0001 && depth < depths[pixel] && !Number.isNaN(own)) {
                    const entry = 3 * Math.max(0, Math.min(shades - 1, Math.round(own)));
                    depths[pixel] = depth;
                    pixels[4 * pixel] = light * palette[entry];
                    pixels[4 * pixel + 1] = light * palette[entry + 1];
                    pixels[4 * pixel + 2] = light * palette[entry + 2];
                    pixels[4 * pixel + 3] = 255;
                }
            }
        }
    }
    return { pixels, width, height };
}

/** What goes behind the pixels: the floor with its two nearest edges labelled, and the colour bar. */
export function drawBackdrop({ halves, extents, names }: Scene, bands: Bands, orbit: readonly number[]): Drawing {
    const camera = cameraOf(orbit, bands), project = (sides: number[]): number[] => camera.map(way => sides.reduce((sum, side, axis) => sum + side * halves[axis] * way[axis], way[3]));
    const near = [0, 1].map(axis => (camera[2][axis] > 0 ? -1 : 1)), spot = (sides: number[]): string => at(project(sides)[0], project(sides)[1]);
    const label = (axis: number, along: number, gap: number, words: string): Drawing['content'] => {
        const [x, y] = project([0, 1, 2].map(other => (other === 2 ? -1 : other === axis ? along : near[other] * (1 + gap / halves[other] / orbit[2]))));
        return text(x, y + 6, 'middle', words);
    };
    return {
        height: sceneHeight,
        content: [stroke(`M${[[-1, -1], [1, -1], [1, 1], [-1, 1]].map(sides => spot([...sides, -1])).join(' ')}ZM${spot([-near[0], -near[1], -1])} ${spot([-near[0], -near[1], 1])}`, 0.6),
            [0, 1].map(axis => [label(axis, 0, 0.09, names[axis]), extents[axis].map((end, k) => label(axis, 1.9 * k - 0.95, 0.06, formatNumber(Math.abs(end) < 1e-9 * (extents[axis][1] - extents[axis][0]) ? 0 : end, 3)))]),
            drawColourBar(bands, drawingWidth - colourBarWidth(bands) + 22, 20, sceneHeight - 40)],
    };
}
