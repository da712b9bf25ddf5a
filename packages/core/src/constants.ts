export const SPEED_OF_LIGHT_M_PER_S = 299_792_458;
export const FREE_SPACE_IMPEDANCE_OHMS = 376.730_313_412;

export const wavelengthM = (frequencyHz: number): number => SPEED_OF_LIGHT_M_PER_S / frequencyHz;
export const wavenumberRadPerM = (frequencyHz: number): number => (2 * Math.PI) / wavelengthM(frequencyHz);

export const toRadians = (degrees: number): number => (degrees * Math.PI) / 180;
export const toDegrees = (radians: number): number => (radians * 180) / Math.PI;

export const amplitudeToDb = (ratio: number): number => 20 * Math.log10(ratio);
export const powerToDb = (ratio: number): number => 10 * Math.log10(ratio);
export const dbToAmplitude = (db: number): number => 10 ** (db / 20);
