/** A seeded stream of numbers in [0, 1), by Marsaglia's xorshift. The same file must give the same nodes. */
export function randomStream(seed: number): () => number {
    let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
    return () => {
        state ^= state << 13;
        state ^= state >>> 17;
        state ^= state << 5;
        return (state >>> 0) / 2 ** 32;
    };
}
