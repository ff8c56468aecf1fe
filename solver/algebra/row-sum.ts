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
}
