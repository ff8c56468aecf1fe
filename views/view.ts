/** How a reader has chosen to see one plot. Exports take the usual view, which is empty. */
export interface View {
    /** The values at the ends of each axis. */
    window?: { x: number[]; y: number[] };
    colours?: string;
    /** The ends of the colour bar, where they are given. */
    low?: number;
    high?: number;
    /** Of the colours, or of the upright axis. */
    log?: boolean;
    logX?: boolean;
    /** The largest displacement, as a share of the domain's size. */
    deform?: number;
    /** The ends of the line along which the values are drawn. */
    profile?: number[][];
    /** Seen in space: the turn and the tip of the eye, and the magnification. */
    orbit?: number[];
    /** An axis, and the share of the way along it past which a solid is cut away. */
    slice?: number[];
    /** The line of the file that the cursor is in. */
    line?: number;
}

/** Remembers the last thing made from each owner, since panning draws the same plot again and again. */
export function remembered<Made>(): (owner: object, key: string, make: () => Made) => Made {
    const known = new WeakMap<object, [key: string, made: Made]>();
    return (owner, key, make) => (known.get(owner)?.[0] === key ? known : known.set(owner, [key, make()])).get(owner)?.[1] as Made;
}
