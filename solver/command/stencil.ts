import { axisNames, errorAt, extensionOf, startOfFile, type Point, type StencilTexts } from '../../language/index.js';
import { formatComplex, formatNumber } from '../../views/numbers.js';
import { pictureSheet } from '../../views/pictures.js';
import { analyseStencil } from '../analysis/lone-stencil.js';
import { reported } from '../checks/reported.js';
import { pngOf } from '../files/png.js';
import { causeOf } from '../files/text.js';
import { writeWhole } from '../files/write.js';
import type { Series, StencilReport } from '../protocol.js';
import { exitStatuses, printable, printJson, publicDiagnostic } from './output.js';
import { aligned } from './summary.js';

interface StencilFlags extends StencilTexts {
    json?: boolean;
    /** The file to plot it in, if any. */
    dispersion?: true | string;
}

function spelledDerivative(orders: readonly number[]): string {
    const names = orders.flatMap((order, axis) => new Array<string>(order).fill(axisNames[axis])).join('');
    return names ? `u_${names}` : 'u';
}

function powerOf(name: string, power: number): string[] {
    return power === 0 ? [] : [power === 1 ? name : `${name}^${power}`];
}

function spelledTruncation({ spacing, order, terms }: NonNullable<StencilReport['truncation']>): string {
    const sum = terms.map(({ coefficient, shapePower, orders }) => [
        coefficient < 0 ? '-' : '+', formatNumber(Math.abs(coefficient), 6), ...powerOf('ε', shapePower), spelledDerivative(orders)].join(' ')).join(' ');
    return `${[...powerOf('h', order), `(${sum.replace(/^\+ /, '').replace(/^- /, '-')})`].join(' ')}, with h = ${formatNumber(spacing)}`;
}

function textOf(report: StencilReport, places: readonly Point[]): string {
    const { weights, compactWeights = [], slopeWeights = [], derivativeWeights = [], degree, truncation, trial, dispersion } = report;
    const plain = [...weights.map(weight => ['u', weight] as const), ...compactWeights.map(weight => ['Lu', weight] as const), ...slopeWeights.map(weight => ['u_x', weight] as const)];
    const rows = [...plain.map(([datum, weight], i) => ({ point: places[i], datum, weight })), ...derivativeWeights.map(one => ({ ...one, datum: spelledDerivative(one.orders) }))]
        .map(({ point, datum, weight }) => [`(${point.map(place => formatNumber(place, 10)).join(', ')})`, datum, `${weight < 0 ? '' : ' '}${formatNumber(weight, 12)}`]);
    const shapes = (name: string, found?: number[]): string[][] => (found ? [[name, found.map(shape => `ε = ${formatNumber(shape)}`).join(', ') || 'no ε']] : []);
    const facts = [
        ['arithmetic', `${report.arithmetic}, in ${report.digits} digits`],
        ['condition', formatNumber(report.condition, 2)],
        ['reproduces', degree < 0 ? 'no polynomial' : `polynomials of degree ${degree}`],
        ['truncation error', truncation ? spelledTruncation(truncation) : 'below round-off'],
        ...(trial ? [['error on the function', `${formatNumber(trial.error, 5)}, in ${formatNumber(trial.exact)}`]] : []),
        ...shapes('it vanishes at', trial?.cancelling),
        ...shapes('its leading terms at', trial?.cancellingLeading),
    ];
    const waves = dispersion?.filter((_, i) => i % 4 === 3).map(({ wavenumber, re, im }) =>
        [formatNumber(wavenumber, 4), formatComplex({ re, im }), formatNumber(Math.hypot(re - wavenumber, im) / wavenumber, 2)]);
    return [report.method, ...aligned([['point', 'datum', ' weight'], ...rows]), '', ...aligned(facts),
        ...(waves ? ['', ...aligned([['ωh', 'taken for', 'relative error'], ...waves])] : []), ''].join('\n');
}

async function plotDispersion(file: string, { method, dispersion = [] }: StencilReport): Promise<void> {
    const x = Float64Array.of(0, ...dispersion.map(({ wavenumber }) => wavenumber)), of = (part: 're' | 'im'): Float64Array => Float64Array.of(0, ...dispersion.map(wave => wave[part]));
    const series: Series[] = [{ label: 'exact', x, y: x, style: 'dashed' }, { label: 'stencil', x, y: of('re'), style: 'solid' }];
    const damping: Series[] = dispersion.some(({ im }) => Math.abs(im) > 1e-6) ? [{ label: 'imaginary part', x, y: of('im'), style: 'solid' }] : [];
    const picture = pictureSheet([{ kind: 'lines', title: `Dispersion of ${method}`, xLabel: 'ωh', series: [...series, ...damping] }]);
    writeWhole(file, [extensionOf(file) === '.png' ? await pngOf(picture) : picture]);
}

export async function stencil(flags: StencilFlags): Promise<void> {
    const { report, places, diagnostics, ...outcome } = analyseStencil(flags, flags.dispersion !== undefined);
    if (report && typeof flags.dispersion === 'string') {
        await plotDispersion(flags.dispersion, report).catch((error: unknown) => {
            diagnostics.push(errorAt({ ...startOfFile, flag: '--dispersion' }, `Cannot write "${flags.dispersion}": ${causeOf(error)}.`));
            outcome.status = 'bad-input';
        });
    }
    const messages = reported(diagnostics);
    process.stderr.write(printable(messages.map(({ severity, message }) => `${severity}: ${message}\n`).join('')));
    if (flags.json) {
        printJson({ diagnostics: messages.map(publicDiagnostic), ...report });
    } else if (report) {
        process.stdout.write(textOf(report, places));
    }
    process.exitCode = exitStatuses[outcome.status];
}
