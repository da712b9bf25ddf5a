// Checks on the inputs of the design models. `name` starts the sentence, as in "The frequency".
import { toDegrees } from '../constants';
import { ArraylabError } from '../errors';

export const badDesign = (message: string): ArraylabError => new ArraylabError('BAD_DESIGN', message);

export function requirePositive(name: string, value: number): void {
  if (!(value > 0 && value < Infinity)) throw badDesign(`${name} must be above zero, not ${value}.`);
}

export function requireWithin(name: string, value: number, low: number, high: number, unit = ''): void {
  if (value >= low && value <= high && Number.isFinite(value)) return;
  const range = high === Infinity ? `at least ${low}` : `from ${low} to ${high}`;
  throw badDesign(`${name} must be ${range}${unit && ` ${unit}`}, not ${Number(value.toPrecision(10))}.`);
}

export function requireCount(name: string, value: number, low: number, high: number): void {
  if (!(Number.isInteger(value) && value >= low && value <= high)) {
    throw badDesign(`${name} must be a whole number from ${low} to ${high}, not ${value}.`);
  }
}

export function checkCone(coneRad: number): void {
  requireWithin("The cone's half angle", toDegrees(coneRad), 0, 90, 'deg');
  requirePositive("The cone's half angle", coneRad);
}
