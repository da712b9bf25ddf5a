/** 1, 2, ... `count`. */
export const portsUpTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);
