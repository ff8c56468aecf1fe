/** A name from a file as the language can spell it: `hot-side` becomes `hot_side`, and `0` becomes `_0`. */
export function partNames(...given: (string | undefined)[]): string[] {
    const spelled = given.flatMap(name => (name?.trim() ? name.trim().normalize().replace(/[^A-Za-z0-9_µÀ-ÖØ-öø-ɏΆ-ϿЀ-ӿ]+/g, '_').replace(/^\d/, '_$&') : []));
    return [...new Set(spelled)];
}
