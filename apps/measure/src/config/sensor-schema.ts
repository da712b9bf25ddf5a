import { SENSOR_PROFILES } from '@arraylab/snmp';
import { z } from 'zod';
import { quantity } from './fields';
import { snmpAgentSchema } from './snmp-schema';

const LIMIT = /^([+-]?\d+(?:[.,]\d+)?)\s*(?:(?:°|deg)?\s*C|%\s*(?:RH)?)?$/i;

const limit = z.union([z.number(), z.string()]).transform((value, context) => {
  if (typeof value === 'number') return value;
  const digits = LIMIT.exec(value.trim())?.[1];
  if (digits !== undefined) return Number(digits.replace(',', '.'));
  context.addIssue({ code: 'custom', message: `"${value}" is not in °C or %RH. Write it like 25C or 60%.` });
  return z.NEVER;
});

const sensorSchema = z
  .strictObject({
    name: z.string().min(1).describe('What the record and the report call this sensor.'),
    ...snmpAgentSchema.shape,
    quantity: z
      .enum(['temperature', 'humidity'])
      .optional()
      .describe('What it measures; temperature by default.'),
    profile: z
      .enum(SENSOR_PROFILES)
      .optional()
      .describe('The kind of device. By default entity (ENTITY-SENSOR-MIB), or custom when there is an oid.'),
    // YAML would read the index 1.10 as the number 1.1, so only a whole number may go unquoted.
    index: z
      .union([z.number(), z.string()])
      .refine(
        (index) => typeof index === 'string' || Number.isInteger(index),
        'needs quotes when it has a dot, like "1.2".',
      )
      .optional()
      .describe('Which probe, as the end of its OID. Quote it if it has a dot.'),
    min: limit.optional().describe('The run pauses below this, in °C or %RH.'),
    max: limit.optional().describe('The run pauses above this, in °C or %RH.'),
    scale: z
      .number()
      .optional()
      .describe("The size of one count of the raw value, in place of the profile's."),
    offset: z.number().optional().describe('Added to each reading, in °C or %RH.'),
    invalidValues: z
      .array(z.number())
      .optional()
      .describe('Raw values that mean there is no reading, besides those of the profile.'),
    maxAge: quantity('time', 'positive').optional().describe('For entity: refuse a value older than this.'),
    oid: z.string().optional().describe("For custom: the value's numeric OID."),
    fahrenheit: z
      .boolean()
      .optional()
      .describe('For custom: the value is in °F. Text such as "70 F" gives its own unit.'),
    status: z
      .strictObject({
        oid: z.string().describe("The OID of the sensor's status."),
        ok: z.array(z.number()).min(1).describe('The statuses under which the value is true.'),
      })
      .optional()
      .describe('For custom: where the device says whether the sensor works.'),
  })
  .refine(({ min = -Infinity, max = Infinity }) => min < max, {
    path: ['min'],
    message: 'must be below max.',
  });

export const sensorsSchema = z
  .array(sensorSchema)
  .refine((sensors) => new Set(sensors.map(({ name }) => name)).size === sensors.length, {
    message: 'two sensors have the same name. Rename one.',
  })
  .describe('Chamber thermometers and hygrometers, read by SNMP.');
