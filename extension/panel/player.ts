import type { Animation } from '../../solver/protocol.js';
import { type Content, tag } from '../../views/markup.js';
import { memory, part, remember } from './host.js';

/** Milliseconds that a frame, and a mode, is shown for. */
const pauses = { time: 90, modes: 1200 };

export const playerMarkup: Content = tag('div', { class: 'chooser player' },
    tag('button', { id: 'play' }, 'Play'), tag('input', { id: 'frame', type: 'range', min: 0, 'aria-label': 'Frame' }), tag('output', { id: 'moment' }));

/** A slider and a Play button over the frames of a run. */
export class Player {
    private readonly button = part('#play');
    private readonly slider = part('#frame');
    private animation?: Animation | null;
    private timer?: number;

    constructor(private readonly onFrame: (frame: number) => void) {
        this.button.addEventListener('click', () => (this.timer === undefined ? this.playFrom((this.slider.valueAsNumber + 1) % (this.animation?.frames.length ?? 1)) : this.pause()));
        this.slider.addEventListener('input', () => {
            this.pause();
            this.choose(this.slider.valueAsNumber);
        });
    }

    load(animation?: Animation | null): void {
        this.pause();
        this.animation = animation;
        part('.player').hidden = !animation;
        if (animation) {
            this.slider.max = String(animation.frames.length - 1);
            this.show(Math.min(animation.frames.length - 1, memory.frame ?? (animation.kind === 'time' ? Infinity : 0)));
        }
    }

    private show(frame: number): void {
        this.slider.value = String(frame);
        part('#moment').textContent = this.animation?.frames[frame].label ?? '';
        this.onFrame(frame);
    }

    private choose(frame: number): void {
        remember({ frame: this.animation?.kind === 'time' && frame === Number(this.slider.max) ? undefined : frame });
        this.show(frame);
    }

    private pause(): void {
        window.clearTimeout(this.timer);
        this.timer = undefined;
        this.button.textContent = 'Play';
    }

    private playFrom(frame: number): void {
        this.choose(frame);
        this.button.textContent = 'Pause';
        this.timer = window.setTimeout(() => (frame < Number(this.slider.max) ? this.playFrom(frame + 1) : this.pause()), pauses[this.animation?.kind ?? 'time']);
    }
}
