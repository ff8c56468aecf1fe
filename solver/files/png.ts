import { readFileSync } from 'node:fs';
import path from 'node:path';

/** Pixels for each unit of the drawing, if the image stays below the height that viewers open. */
const [zoom, tallest] = [2, 16_000];
let ready: Promise<void> | undefined;

/** The build puts the renderer and its font beside the bundle. */
function asset(name: string): Uint8Array {
    return readFileSync(path.join(__dirname, 'assets', name));
}

export async function pngOf(svg: string): Promise<Uint8Array> {
    const { initWasm, Resvg } = await import('@resvg/resvg-wasm');
    await (ready ??= initWasm(asset('resvg.wasm')));
    // Without a font of its own the renderer drops all text, in silence.
    const font = { fontBuffers: [asset('DejaVuSans.ttf')], defaultFontFamily: 'DejaVu Sans' };
    const height = Number(/ height="(\d+)"/.exec(svg)?.[1]);
    return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: Math.min(zoom, tallest / height) } }).render().asPng();
}
