// The pointer and the keys on a picture, in the drawing's own pixels.
import { drawingWidth } from '../../views/axes.js';

export interface Gestures {
    /** Without a place, the middle is meant. */
    zoom(factor: number, place?: number[]): void;
    move(by: number[]): void;
    /** Gives true to take the drag for itself. */
    drag(from: number[], to: number[], isShifted: boolean): boolean;
    pick(place?: number[]): void;
    point(place?: number[]): void;
    reset(): void;
}

const arrows: Record<string, number[] | undefined> = { ArrowLeft: [30, 0], ArrowRight: [-30, 0], ArrowUp: [0, 30], ArrowDown: [0, -30] };

export function follow(stage: HTMLElement, gestures: Gestures): void {
    let held: { from: number[]; last: number[]; hasMoved?: boolean } | undefined;
    const placeOf = ({ clientX, clientY }: MouseEvent): number[] => {
        const { left, top, width } = stage.getBoundingClientRect();
        return [clientX - left, clientY - top].map(offset => offset * drawingWidth / width);
    };
    stage.addEventListener('pointerdown', event => {
        if (event.button === 0) {
            held = { from: placeOf(event), last: placeOf(event) };
            stage.setPointerCapture(event.pointerId);
        }
    });
    stage.addEventListener('pointermove', event => {
        const place = placeOf(event);
        if (!held) {
            gestures.point(place);
        } else if ((held.hasMoved ||= Math.hypot(place[0] - held.from[0], place[1] - held.from[1]) > 3)) {
            if (!gestures.drag(held.from, place, event.shiftKey)) {
                gestures.move([place[0] - held.last[0], place[1] - held.last[1]]);
            }
            held.last = place;
        }
    });
    stage.addEventListener('pointerup', event => held && !held.hasMoved && gestures.pick(placeOf(event)));
    stage.addEventListener('lostpointercapture', () => { held = undefined; });
    stage.addEventListener('dblclick', gestures.reset);
    stage.addEventListener('wheel', event => {
        // Until a picture is chosen, the wheel scrolls the page past it.
        if (event.ctrlKey || document.activeElement === stage) {
            event.preventDefault();
            gestures.zoom(1.25 ** Math.max(-1, Math.min(1, -event.deltaY / 80)), placeOf(event));
        }
    }, { passive: false });
    stage.addEventListener('keydown', event => {
        const { key } = event, by = arrows[key], act = by ? (): void => gestures.move(by) : key === '0' ? gestures.reset : key === 'Enter' ? gestures.pick
            : '+=-'.includes(key) ? (): void => gestures.zoom(key === '-' ? 0.8 : 1.25) : undefined;
        if (act && !event.ctrlKey && !event.metaKey && !event.altKey) {
            event.preventDefault();
            act();
            requestAnimationFrame(() => gestures.point());
        }
    });
}
