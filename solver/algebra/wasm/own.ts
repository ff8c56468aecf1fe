/** Where this thread may keep what it is working on. Each thread has an instance, and so a value, of its own. */
export let ownSpace: usize = 0;

export function useOwnSpace(space: usize): void {
    ownSpace = space;
}
