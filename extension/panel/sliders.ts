import type { Slider } from '../../solver/protocol.js';
import { tag } from '../../views/markup.js';
import { formatNumber } from '../../views/numbers.js';
import { fill, part, send } from './host.js';

/** Without a range of its own, a slider reaches from half its value in the file to twice. */
const guessed = new Map<string, number[]>();

function boundsOf({ name, value, bounds }: Slider, isMoved: boolean): number[] {
    const guess = (isMoved && guessed.get(name)) || (value === 0 ? [-1, 1] : [value / 2, 2 * value].sort((a, b) => a - b));
    guessed.set(name, guess);
    return bounds ?? guess;
}

/** A round hundredth of the range. One of whole numbers, wide enough to be a count, keeps to them. */
function stepOf([low, high]: number[], isWhole: boolean): number {
    return Math.max(isWhole && high - low >= 4 ? 1 : 0, Number(`1e${Math.floor(Math.log10((high - low) / 50))}`));
}

export function showSliders(sliders: readonly Slider[], moved: Record<string, number>): void {
    const root = part('#sliders');
    part('#parameters').hidden = sliders.length === 0;
    part('#moved').hidden = Object.keys(moved).length === 0;
    fill(root, sliders.map(({ name }) => [tag('span', {}, name), ['range', 'number'].map(type => tag('input', { name, type, step: 'any', 'aria-label': type === 'range' ? name : `Value of ${name}` }))]));
    sliders.forEach((slider, index) => {
        const { name } = slider, isMoved = Object.hasOwn(moved, name), [range, box] = [0, 1].map(k => root.querySelectorAll('input')[2 * index + k]), bounds = boundsOf(slider, isMoved);
        if (!isMoved || range.max === '') {
            const step = stepOf(bounds, [slider.value, ...slider.bounds ?? []].every(Number.isInteger));
            Object.assign(range, { min: Number((Math.ceil(bounds[0] / step - 1e-9) * step).toPrecision(12)), max: bounds[1], step });
        }
        [range, box].filter(input => !isMoved || input !== document.activeElement).forEach(input => { input.value = formatNumber(isMoved ? moved[name] : slider.value, 12); });
    });
}

export function followSliders(onMove: (name: string, value: number) => void): void {
    ['input', 'change'].forEach(kind => part('#sliders').addEventListener(kind, ({ target }) => {
        const { name, type, valueAsNumber: value } = target as HTMLInputElement;
        if (Number.isFinite(value) && (type === 'range' || kind === 'change')) {
            send({ kind: 'slide', name, value, settled: kind === 'change' });
            onMove(name, value);
        }
    }));
}
