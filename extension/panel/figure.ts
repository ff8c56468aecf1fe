import type { Inspection, Plot, Questions, Solid } from '../../solver/protocol.js';
import { at, type Axis, clipped, type Drawing, middleOf } from '../../views/axes.js';
import { rimmed, traced } from '../../views/field-plot.js';
import { type Content, tag } from '../../views/markup.js';
import { formatNumber } from '../../views/numbers.js';
import { draw, inlinePicture } from '../../views/pictures.js';
import { profileOf, valueAt } from '../../views/probe.js';
import { usualOrbit } from '../../views/raster.js';
import { stencilFacts, stencilMarks } from '../../views/stencil.js';
import type { View } from '../../views/view.js';
import { follow } from './gestures.js';
import { ask, fill, memory, part, remember } from './host.js';
import { drawInSpace, usualSlice } from './space.js';
import { isLog, isLogX, showTools, toolsOf } from './tools.js';

/** Where a plot stands in the results. One that has no such place cannot be asked about. */
export type Origin = Questions['solid']['given'];

/** One plot and its controls. It outlives its plots, so that the view stays as frames and solves go by. */
export class Figure {
    readonly element = document.createElement('figure');
    private axes?: Drawing['axes'];
    private origin?: Origin;
    private solid?: { of: Plot; found?: Solid };
    private inspection?: Inspection;
    private isAsking = false;
    private redrawing = 0;
    private resting = 0;
    private line?: number;

    constructor(private readonly key: string, private plot: Plot) {
        fill(this.element, [tag('figcaption', {}), tag('div', { class: 'stage', tabindex: 0, role: 'group', 'aria-label': `View of ${plot.title}` }, tag('div', {}), tag('canvas', {})),
            tag('output', {}), tag('div', { class: 'tools' }), tag('div', { class: 'extra' })]);
        follow(this.part('.stage'), {
            zoom: (factor, place) => this.zoom(factor, place), move: by => this.move(by), drag: (from, to, isShifted) => this.drag(from, to, isShifted),
            pick: place => this.pick(place), point: place => this.point(place), reset: () => this.reset(),
        });
        ['click', 'input'].forEach(kind => this.part('.tools').addEventListener(kind, ({ target }) => target instanceof HTMLButtonElement === (kind === 'click') && this.use(target as HTMLInputElement)));
    }

    show(plot: Plot, origin?: Origin, line?: number): void {
        this.inspection = plot === this.plot ? this.inspection : undefined;
        [this.plot, this.origin, this.line] = [plot, origin, line];
        window.clearTimeout(this.resting);
        // The nodes seldom change as a slider moves or frames play, and are dear to draw.
        if (plot.kind === 'nodes' && origin && this.axes) {
            this.resting = window.setTimeout(() => this.redraw(), 400);
        } else {
            this.redraw();
        }
    }

    private get view(): View {
        return memory.views[this.key] ?? (this.plot.kind === 'field' && this.plot.raised ? { orbit: usualOrbit } : {});
    }

    private get hasSolid(): boolean {
        return this.plot.kind === 'field' && this.plot.cut === true && this.origin !== undefined;
    }

    private part(selector: string): HTMLElement {
        return part(selector, this.element);
    }

    private change(change: View | undefined): void {
        memory.views[this.key] = change && { ...this.view, ...change };
        remember();
        this.redrawing ||= requestAnimationFrame(() => this.redraw());
    }

    private redraw(): void {
        const { plot, view, view: { orbit, profile, slice = usualSlice }, hasSolid } = this, canvas = this.part('canvas') as HTMLCanvasElement, solid = orbit && hasSolid ? this.fetchSolid() : undefined;
        cancelAnimationFrame(this.redrawing);
        this.redrawing = 0;
        canvas.hidden = !orbit || plot.kind !== 'field' || (hasSolid && !solid);
        const drawing = orbit && plot.kind === 'field' && !canvas.hidden ? drawInSpace(canvas, plot, solid, view, orbit) : draw(plot.kind === 'field' && plot.raised ? { ...plot, raised: false } : plot, { ...view, line: this.line });
        const { axes } = drawing, section = axes && profile && plot.kind === 'field' && profileOf(plot, traced(plot, view).mesh, profile[0], profile[1]);
        const marks: Content = axes && (section || this.inspection) && clipped(axes.x, axes.y, this.inspection && plot.kind === 'nodes' ? stencilMarks(this.inspection, axes, plot.axisNames)
            : rimmed('profile', `M${profile?.map(([x, y]) => at(axes.x.place(x), axes.y.place(y))).join(' ')}`, 1.6));
        this.axes = axes;
        fill(this.part('figcaption'), solid ? plot.title.replace(/ at [xyz] = \S+$/, '') : plot.title);
        fill(this.part('.stage div'), inlinePicture(plot, { ...drawing, content: [drawing.content, marks] }));
        fill(this.part('.tools'), toolsOf(plot, orbit !== undefined, hasSolid));
        fill(this.part('.extra'), section ? inlinePicture(section) : this.inspection && stencilFacts(this.inspection));
        showTools(this.part('.tools'), { orbit: orbit !== undefined, profile: profile !== undefined, log: isLog(plot, view), logX: isLogX(plot, view) },
            { colours: view.colours, low: view.low, high: view.high, deform: view.deform ?? 0, axis: slice[0], slice: slice[1] });
    }

    /** The last one stands in until this plot's has come. */
    private fetchSolid(): Solid | undefined {
        const { plot, origin } = this;
        if (this.solid?.of !== plot && origin && !this.isAsking) {
            this.solid = { ...this.solid, of: plot };
            this.expect(ask<'solid'>({ kind: 'solid', ...origin }), 'Building the solid…', found => { this.solid = { of: plot, found }; });
        }
        return this.solid?.found;
    }

    private expect<Answer>(answer: Promise<Answer>, words: string, take: (answer: Answer) => void): void {
        this.isAsking = true;
        fill(this.part('output'), words);
        void answer.then(take).then(() => '', ({ message }: Error) => message).then(message => {
            this.isAsking = false;
            fill(this.part('output'), message);
            this.redraw();
        });
    }

    private use({ name, value, valueAsNumber }: HTMLInputElement): void {
        const { plot, view, view: { slice = usualSlice }, axes } = this, number = Number.isFinite(valueAsNumber) ? valueAsNumber : undefined;
        const [, level] = this.middle(), across = axes && [axes.x.from, axes.x.to].map(x => this.valuesAt([x, level]));
        const changes: Record<string, View | undefined> = {
            orbit: { orbit: view.orbit ? undefined : usualOrbit }, profile: { profile: view.profile ? undefined : across },
            log: { log: !isLog(plot, view), window: plot.kind === 'lines' ? undefined : view.window }, logX: { logX: !isLogX(plot, view), window: undefined },
            colours: { colours: value }, low: { low: number }, high: { high: number }, deform: { deform: number }, slice: { slice: [slice[0], valueAsNumber] }, axis: { slice: [Number(value), slice[1]] },
        };
        this.change(changes[name]);
    }

    private reset(): void {
        this.change({ window: undefined, orbit: this.view.orbit && usualOrbit });
    }

    private middle(): number[] {
        return this.axes ? [this.axes.x, this.axes.y].map(middleOf) : [0, 0];
    }

    private valuesAt([x, y]: number[]): number[] {
        return [this.axes?.x.valueAt(x) ?? NaN, this.axes?.y.valueAt(y) ?? NaN];
    }

    /** @param moved from the pixel of an axis's end to the pixel whose value it is to have */
    private reframe(moved: (pixel: number, axis: number) => number): void {
        // The last gesture may not have been drawn yet.
        if (this.redrawing) {
            this.redraw();
        }
        const [x, y] = Object.values<Axis>(this.axes ?? {}).map(({ from, to, valueAt: valueOf }, axis) => [from, to].map(end => valueOf(moved(end, axis))));
        if (x && [x, y].every(([low, high]) => high - low > 1e-10 * Math.abs(low) && high - low < 1e300)) {
            this.change({ window: { x, y } });
        }
    }

    private zoom(factor: number, place = this.middle()): void {
        const { orbit } = this.view;
        return orbit ? this.change({ orbit: orbit.with(2, Math.max(0.3, Math.min(8, orbit[2] * factor))) }) : this.reframe((pixel, axis) => place[axis] + (pixel - place[axis]) / factor);
    }

    private move(by: number[]): void {
        const { orbit } = this.view;
        return orbit ? this.change({ orbit: [orbit[0] + by[0] / 130, Math.max(-1.57, Math.min(1.57, orbit[1] + by[1] / 130)), orbit[2]] }) : this.reframe((pixel, axis) => pixel - by[axis]);
    }

    private drag(from: number[], to: number[], isShifted: boolean): boolean {
        const isProfile = this.plot.kind === 'field' && !this.view.orbit && (isShifted || this.view.profile !== undefined);
        if (isProfile) {
            this.change({ profile: [from, to].map(place => this.valuesAt(place)) });
        }
        return isProfile;
    }

    private pick(place = this.middle()): void {
        const { plot, origin, axes } = this;
        if (plot.kind === 'nodes' && origin && axes && !this.isAsking) {
            const gaps = plot.x.map((x, i) => Math.hypot(axes.x.place(x) - place[0], axes.y.place(plot.y[i]) - place[1])), nearest = gaps.reduce((best, gap, i) => (gap < gaps[best] ? i : best), 0);
            this.expect(ask<'stencil'>({ kind: 'stencil', run: origin.run, node: plot.numbers?.[nearest] ?? nearest }), 'Reading the stencil…', found => { this.inspection = found; });
        }
    }

    private point(place = this.middle()): void {
        const { plot, axes } = this, [x, y] = this.valuesAt(place), brief = (value: number): string => formatNumber(value, 4);
        if (this.isAsking || !axes) {
            return;
        }
        const value = plot.kind === 'field' ? valueAt(traced(plot, this.view).mesh, plot.values, x, y) : NaN;
        const isWithin = place[0] >= axes.x.from && place[0] <= axes.x.to && place[1] >= axes.y.to && place[1] <= axes.y.from;
        fill(this.part('output'), isWithin && (plot.kind === 'lines' ? `at ${brief(x)}: ${plot.series.slice(0, 4).map(series =>
            brief(series.y[series.x.reduce((best, own, i, all) => (Math.abs(own - x) < Math.abs(all[best] - x) ? i : best), 0)])).join(', ')}`
            : plot.kind === 'field' ? !Number.isNaN(value) && `${brief(value)} at (${brief(x)}, ${brief(y)})` : this.origin ? 'Click a node to see its stencil.' : !plot.bare && `(${brief(x)}, ${brief(y)})`));
    }
}

const galleries = new WeakMap<Element, Map<string, Figure>>();

/** Shows these plots in `root`, in the figures that showed their like before. */
export function showFigures(root: Element, plots: readonly Plot[], origin?: Omit<Origin, 'plot'>, line?: number): void {
    const before = galleries.get(root), now = new Map<string, Figure>();
    plots.forEach((plot, index) => {
        const name = `${root.id} ${plot.kind} ${plot.kind === 'nodes' ? '' : plot.title}`, key = now.has(name) ? `${name} ${index}` : name;
        now.set(key, before?.get(key) ?? new Figure(key, plot));
    });
    galleries.set(root, now);
    const figures = [...now.values()];
    if (root.children.length !== figures.length || figures.some(({ element }, index) => root.children[index] !== element)) {
        root.replaceChildren(...figures.map(({ element }) => element));
    }
    figures.forEach((figure, plot) => figure.show(plots[plot], origin && { ...origin, plot }, line));
}
