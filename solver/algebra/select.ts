/** Reorders `items[from..to)` and their `keys` together, so that those before `rank` have the smallest keys. */
export function selectSmallest(items: Int32Array, keys: Float64Array, from: number, to: number, rank: number): void {
    let [low, high] = [from, to - 1];
    while (low < high && rank <= high) {
        const pivot = keys[rank];
        let [i, j] = [low, high];
        while (i <= j) {
            while (keys[i] < pivot) {
                i++;
            }
            while (keys[j] > pivot) {
                j--;
            }
            if (i <= j) {
                const key = keys[i];
                const item = items[i];
                keys[i] = keys[j];
                items[i++] = items[j];
                keys[j] = key;
                items[j--] = item;
            }
        }
        if (j < rank) {
            low = i;
        }
        if (rank < i) {
            high = j;
        }
    }
}
