// An Anritsu's frequencies. CW mode is a switch of its own, with its own frequency and points.
import { setting } from '../scpi/command-table';
import type { Commands } from '../scpi/command-table';
import { flag } from '../scpi/reply-style';
import { HERTZ } from '../scpi/syntax';
import { untilPreset } from './held-source';
import type { VnaModel } from './vna-model';

const NARROWEST_SPAN_HZ = 2;

interface Range {
  readonly startHz: number;
  readonly stopHz: number;
  readonly points: number;
}

export function anritsuStimulusCommands(analyzer: VnaModel): Commands {
  const { style, points: pointLimits } = analyzer.dialect;
  const { minHz, maxHz } = analyzer.chamber.parts.network;
  const own = untilPreset(analyzer, () => {
    const linear: Range = { startHz: minHz, stopHz: maxHz, points: 201 };
    return { type: 'LIN', linear, cw: { ...linear, stopHz: minHz, points: 1 } };
  });
  const isCw = (): boolean => analyzer.settings.sweepType === 'CW';
  const apply = (asCw = isCw()): void =>
    analyzer.setStimulus({ ...own()[asCw ? 'cw' : 'linear'], sweepType: asCw ? 'CW' : own().type });
  const change = (which: 'linear' | 'cw', part: Partial<Range>): void => {
    // A frequency that the bench cannot sweep is refused here, before it is kept.
    analyzer.setStimulus(part);
    own()[which] = { ...own()[which], ...part };
    apply();
  };
  return {
    ...setting(
      'SENSe1:FREQuency:STARt',
      (parameters) => {
        const wantedHz = parameters.number(0, { units: HERTZ });
        const startHz =
          wantedHz > maxHz ? wantedHz : Math.min(wantedHz, Math.max(minHz, maxHz - NARROWEST_SPAN_HZ));
        const stopHz = Math.max(own().linear.stopHz, Math.min(maxHz, startHz + NARROWEST_SPAN_HZ));
        change('linear', { startHz, stopHz });
      },
      () => style.real(own().linear.startHz),
    ),
    ...setting(
      'SENSe1:FREQuency:STOP',
      (parameters) => {
        const wantedHz = parameters.number(0, { units: HERTZ });
        const stopHz =
          wantedHz < minHz ? wantedHz : Math.max(wantedHz, Math.min(maxHz, minHz + NARROWEST_SPAN_HZ));
        const startHz = Math.min(own().linear.startHz, Math.max(minHz, stopHz - NARROWEST_SPAN_HZ));
        change('linear', { startHz, stopHz });
      },
      () => style.real(own().linear.stopHz),
    ),
    ...setting(
      'SENSe1:SWEep:POINt',
      (parameters) => change('linear', { points: parameters.integer(0, ...pointLimits) }),
      () => style.integer(own().linear.points),
    ),
    ...setting(
      'SENSe1:SWEep:TYPe',
      (parameters) => {
        own().type = parameters.choice(0, ['LINear', 'LOGarithmic']);
        apply();
      },
      () => own().type,
    ),
    ...setting(
      'SENSe1:SWEep:CW[:STATe]',
      (parameters) => apply(parameters.boolean(0)),
      () => flag(isCw()),
    ),
    ...setting(
      'SENSe1:FREQuency:CW',
      (parameters) => {
        const frequencyHz = parameters.number(0, { units: HERTZ });
        change('cw', { startHz: frequencyHz, stopHz: frequencyHz });
      },
      () => style.real(own().cw.startHz),
    ),
    ...setting(
      'SENSe1:SWEep:CW:POINt',
      (parameters) => change('cw', { points: parameters.integer(0, 1, pointLimits[1]) }),
      () => style.integer(own().cw.points),
    ),
  };
}
