import type { Choice, Option } from '../../../language/index.js';
import { formatBrief } from '../../failure.js';
import type { Family } from '../../stencils/integrated/network.js';
import { badChoice } from '../method.js';

/** The networks that a method's arguments ask for. */
export interface Basis extends Family {
    /** Of the multiquadrics: a multiple of each centre's gap, or else a length in the frame's unit. */
    beta?: number;
    width?: number;
    /** Whether the arguments gave the one or the other. */
    given: boolean;
    stable: string;
}

/** What a method takes where the arguments are silent. Without `beta` it is `domainWide`, as a stencil must be to converge. */
export interface Habit {
    times: number;
    beta?: number;
    nested?: boolean;
    bridged?: boolean;
    /** Goes before the names of the arguments `beta` and `width`, where a method has two kinds of network. */
    prefix?: string;
}

/** In the frame's unit. A width that stays as the spacing shrinks leaves no floor to the error. */
const domainWide = 2;

/** Whether the kernel is given in full, in which case all else is as in the papers too. */
export function isAsPublished({ options }: Choice): boolean {
    return options.beta !== undefined || options.width !== undefined || options.kernel === 'thin_plate';
}

export function checkWidths(choice: Choice): void {
    for (const prefix of ['', 'line_']) {
        if (choice.options[`${prefix}beta`] !== undefined && choice.options[`${prefix}width`] !== undefined) {
            throw badChoice(choice, `Give '${prefix}beta' or '${prefix}width', not both.`);
        }
    }
}

export function basisOf(choice: Choice, unit: number, { times, beta: usual, nested = false, bridged, prefix = '' }: Habit): Basis {
    const { options } = choice, own = [prefix, ''].find(start => options[`${start}beta`] ?? options[`${start}width`]);
    const [beta, width] = own === undefined ? [usual, domainWide * unit] : [options[`${own}beta`], options[`${own}width`]] as (number | undefined)[];
    return {
        kernel: options.kernel === 'thin_plate' ? options.kernel : 'multiquadric', times, nested, bridged, given: own !== undefined, stable: options.stable as string,
        free: options.constants === undefined ? !isAsPublished(choice) : options.constants === 'free', ...(beta === undefined ? { width: Number(width) / unit } : { beta }),
    };
}

/** The arguments that give this basis again. */
export function spelledBasis({ kernel, beta, width, free }: Basis, unit: number, prefix = ''): Record<string, Option | undefined> {
    const size = kernel === 'thin_plate' ? { kernel } : { [`${prefix}beta`]: beta, [`${prefix}width`]: width && formatBrief(width * unit, 8) };
    return { ...size, ...(prefix ? {} : { constants: free ? 'free' : undefined }) };
}
