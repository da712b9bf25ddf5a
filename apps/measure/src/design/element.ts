import type { Direction } from '@arraylab/core';
import { conePolarization, elementLevels } from '@arraylab/core/design';
import type { ElementModel, PolarizationLevels } from '@arraylab/core/design';
import { withoutRoundingNoise } from '@arraylab/core/internal';
import { WEATHER_RADAR_LIMITS } from '@arraylab/core/patterns';
import type { LudwigDefinition } from '@arraylab/core/patterns';
import type { Curve, Figure } from '@arraylab/report';
import {
  coneCircle,
  coneGuides,
  cut,
  cutsFigure,
  IXR_AXIS,
  LEVEL_AXIS,
  MISMATCH_AXIS,
  PLANES,
  skyMap,
} from './plots';
import type { DesignRun } from './present';
import { elementScope } from './scope';
import { deg, degrees, describeElementModel, directionDeg, extremeCells, table } from './text';
import { parseAngleRad, parseElement, parseLudwig } from './values';
import type { ElementOptions } from './values';

const { crossPolDb: LIMIT_DB } = WEATHER_RADAR_LIMITS;

function elementFigures(element: ElementModel, coneRad: number, definition: LudwigDefinition): Figure[] {
  const levelsAt = elementLevels(element, definition);
  const level = (key: keyof PolarizationLevels) => (at: Direction) => levelsAt(at)[key];
  const cuts = (key: keyof PolarizationLevels, style?: 'dashed'): Curve[] =>
    PLANES.map(({ name, phiDeg }) => cut(name, phiDeg, level(key), { style }));
  const curves = [coneCircle(coneRad)];
  const guides = coneGuides(degrees(coneRad));
  return [
    skyMap(`Cross-polar level, Ludwig ${definition}`, level('crossDb'), {
      colour: LEVEL_AXIS,
      contours: [LIMIT_DB],
      curves,
    }),
    skyMap('Co-polar level', level('coDb'), {
      colour: { ...LEVEL_AXIS, range: [-20, 0] },
      contours: [-3],
      curves,
    }),
    cutsFigure(
      'Co-polar (solid) and cross-polar (dashed) cuts',
      LEVEL_AXIS,
      [...cuts('coDb'), ...cuts('crossDb', 'dashed')],
      [...guides, { axis: 'y', at: LIMIT_DB, label: 'Limit' }],
    ),
    skyMap('IXR of the dual-polarized element', level('ixrDb'), {
      colour: IXR_AXIS,
      contours: [20, 30, 40],
      curves,
    }),
    cutsFigure('IXR cuts', IXR_AXIS, cuts('ixrDb'), guides),
    cutsFigure('Co-polar mismatch, H minus V', MISMATCH_AXIS, cuts('mismatchDb'), guides),
  ];
}

export const designElement: DesignRun<ElementOptions & { cone: string; ludwig: string }> = (
  options,
  [kind],
  warn,
) => {
  const element = parseElement(kind, options, warn);
  const coneRad = parseAngleRad(options.cone, '--cone');
  const definition = parseLudwig(options.ludwig);
  const { minIxr, maxCrossPol, maxLocalCrossPol, maxMismatch, limitConeRad } = conePolarization(
    element,
    coneRad,
    {
      definition,
    },
  );
  const isAveraged = options.stackup !== undefined && 'permittivity' in element;
  return {
    scope: elementScope(element),
    data: {
      ...element,
      coneDeg: degrees(coneRad),
      ludwig: definition,
      minIxrDb: minIxr.db,
      minIxrAt: directionDeg(minIxr),
      maxCrossPolDb: withoutRoundingNoise(maxCrossPol.db),
      maxCrossPolAt: directionDeg(maxCrossPol),
      maxLocalCrossPolDb: withoutRoundingNoise(maxLocalCrossPol.db),
      maxMismatchDb: maxMismatch.db,
      crossPolLimitDb: LIMIT_DB,
      crossPolLimitConeDeg: degrees(limitConeRad),
      averagedStackup: isAveraged,
    },
    lines: [
      describeElementModel(element),
      `Within ${degrees(coneRad)} deg of broadside, Ludwig ${definition}:`,
      ...table([
        ['Worst cross-polarization, against the co-polar peak', ...extremeCells(maxCrossPol)],
        ['  against the local co-polar level', ...extremeCells(maxLocalCrossPol)],
        ['Lowest IXR, dual-polarized', ...extremeCells(minIxr)],
        ['Largest H/V co-polar mismatch', ...extremeCells(maxMismatch)],
      ]),
      isAveraged
        ? `No verdict on ${LIMIT_DB} dB: these levels are those of one averaged slab, not of the layers.`
        : `Cross-polarization stays under ${LIMIT_DB} dB out to ${deg(degrees(limitConeRad))}.`,
    ],
    figures: () => elementFigures(element, coneRad, definition),
  };
};
