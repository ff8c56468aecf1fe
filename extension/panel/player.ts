import type { Animation } from '../../solver/protocol.js';
import { render, tag, type Content } from '../../views/markup.js';
import { figures } from '../../views/report.js';

/** Milliseconds that a frame, and a mode, is shown for. */
const pauses = { time: 90, modes: 1200 };

/** A slider and a Play button over the frames of a run. */
export function playerOf({ frames }: Animation): Content {
    return [
        tag('div', { class: 'chooser player' },
            tag('button', { id: 'play' }, 'Play'),
            tag('input', { id: 'frame', type: 'range', min: 0, max: frames.length - 1, 'aria-label': 'Frame' }),
            tag('output', { id: 'moment' })),
        tag('div', { id: 'stage' }),
    ];
}

/** Brings the player within `root` to life. It stops by itself once it is taken off the page. */
export function startPlayer(root: Element, { kind, frames }: Animation): void {
    const [button, slider, moment, stage] = ['play', 'frame', 'moment', 'stage'].map(id => root.querySelector(`#${id}`) as HTMLInputElement);
    let timer: number | undefined;
    const show = (index: number): void => {
        slider.value = String(index);
        moment.textContent = frames[index].label;
        stage.innerHTML = render(figures(frames[index].plots));
    };
    const pause = (): void => {
        window.clearTimeout(timer);
        timer = undefined;
        button.textContent = 'Play';
    };
    const playFrom = (index: number): void => {
        show(index);
        button.textContent = 'Pause';
        timer = window.setTimeout(() => (index + 1 < frames.length && slider.isConnected ? playFrom(index + 1) : pause()), pauses[kind]);
    };
    button.addEventListener('click', () => (timer === undefined ? playFrom((slider.valueAsNumber + 1) % frames.length) : pause()));
    slider.addEventListener('input', () => {
        pause();
        show(slider.valueAsNumber);
    });
    show(kind === 'time' ? frames.length - 1 : 0);
}
