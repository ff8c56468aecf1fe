export function item(list: usize, index: i32): i32 {
    return load<i32>(list + (<usize>index << 2));
}

export function setItem(list: usize, index: i32, value: i32): void {
    store<i32>(list + (<usize>index << 2), value);
}

export function number(list: usize, index: i32): f64 {
    return load<f64>(list + (<usize>index << 3));
}

export function setNumber(list: usize, index: i32, value: f64): void {
    store<f64>(list + (<usize>index << 3), value);
}

/** Adds to an item, and gives what it was. */
export function bump(list: usize, index: i32, by: i32 = 1): i32 {
    const before = item(list, index);
    setItem(list, index, before + by);
    return before;
}

/** With bytes of 0 or 255, so that every item is 0 or −1. */
export function reset(list: usize, count: i32, byte: u8): void {
    memory.fill(list, byte, <usize>count << 2);
}

/** Turns counts into the ends of their runs. */
export function accumulate(list: usize, count: i32): void {
    for (let i = 1; i < count; i++) bump(list, i, item(list, i - 1));
}
