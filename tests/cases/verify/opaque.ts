/** Gives its argument back, by a way that only a run can follow. */
export const opaque = Reflect.construct(Function, ['value', 'return value']) as <T>(value: T) => T;
