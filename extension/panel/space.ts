import type { FieldPlot, Solid } from '../../solver/protocol.js';
import { type Drawing, drawingWidth } from '../../views/axes.js';
import { drawBackdrop, paint } from '../../views/raster.js';
import { type Scale, scaleOf } from '../../views/scale.js';
import { type Scene, solidScene, surfaceScene } from '../../views/scene.js';
import { remembered, type View } from '../../views/view.js';

const scenes = remembered<[Scene, Scale]>();

export const usualSlice = [1, 0.5];

/** Paints a solid, or else the plot as a height, and gives what goes behind it. */
export function drawInSpace(canvas: HTMLCanvasElement, plot: FieldPlot, solid: Solid | undefined, view: View, orbit: readonly number[]): Drawing {
    const { slice = usualSlice } = view, [scene, { bands }] = scenes(solid ?? plot, [view.log, view.low, view.high, view.colours, slice].join(), () => {
        const scale = scaleOf(solid ?? plot, view);
        return [solid ? solidScene(solid, scale.values, slice) : surfaceScene(plot, scale.values, scale.bands.range), scale];
    });
    const { pixels, width, height } = paint(scene, bands, orbit, Math.max(1.5, Math.min(2.5, devicePixelRatio * canvas.clientWidth / drawingWidth)));
    Object.assign(canvas, { width, height }).getContext('2d')?.putImageData(new ImageData(pixels, width, height), 0, 0);
    return drawBackdrop(scene, bands, orbit);
}
