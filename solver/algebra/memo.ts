const number = new Float64Array(1), halves = new Int32Array(number.buffer);
/** The numbers in all the keys. Past this nothing more is kept, since so many keys seldom come again. */
const mostKept = 4e6;

/** Results by lists of numbers. Joining each list into a text would take longer than much of the work that this saves. */
export class Memo<V> {
    private readonly buckets = new Map<number, { key: readonly number[]; value: V }[]>();
    private kept = 0;

    get(key: readonly number[], make: () => V): V {
        let hash = 0;
        for (let i = 0; i < key.length; i++) {
            number[0] = key[i] + 0;
            hash = Math.imul(hash ^ halves[0], 0x9e3779b1) ^ halves[1];
            hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >> 2;
        }
        const bucket = this.buckets.get(hash) ?? [], known = bucket.find(entry => entry.key.length === key.length && entry.key.every((value, i) => value === key[i]));
        if (known) {
            return known.value;
        }
        const value = make();
        if ((this.kept += key.length) < mostKept) {
            this.buckets.set(hash, [...bucket, { key, value }]);
        }
        return value;
    }
}

/** Makes its result on the first call. */
export function lazily<T>(make: () => T): () => T {
    let made: { value: T } | undefined;
    return () => (made ??= { value: make() }).value;
}
