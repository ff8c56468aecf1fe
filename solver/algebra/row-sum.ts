/** Sums entries by column, one row at a time. Setting `count` to 0 starts the next. */
export class RowSum {
    count = 0;
    readonly columns: Int32Array;
    readonly values: Float64Array;
    private readonly placeOf: Int32Array;

    constructor(width: number) {
        this.columns = new Int32Array(width);
        this.values = new Float64Array(width);
        this.placeOf = new Int32Array(width);
    }

    add(column: number, value: number): void {
        const place = this.placeOf[column];
        if (place < this.count && this.columns[place] === column) {
            this.values[place] += value;
        } else {
            this.columns[this.count] = column;
            this.values[this.count] = value;
            this.placeOf[column] = this.count++;
        }
    }

    /** Adds a · first + b · second + c · third over a stretch of entries, whose columns are `offset` past those given. */
    addCombined(offset: number, given: Int32Array, from: number, to: number, a: number, first: Float64Array, b: number, second: Float64Array, c: number, third: Float64Array): void {
        const { columns, values, placeOf } = this;
        let { count } = this;
        for (let at = from; at < to; at++) {
            const column = offset + given[at], place = placeOf[column], value = a * first[at] + b * second[at] + c * third[at];
            if (place < count && columns[place] === column) {
                values[place] += value;
            } else {
                columns[count] = column;
                values[count] = value;
                placeOf[column] = count++;
            }
        }
        this.count = count;
    }
}
