import type { Command } from 'commander';
import { addArrayOptions, collect } from './array-options';
import { declareDesignCell } from './design-cell';
import {
  addBeamOptions,
  addConeOption,
  addElementOptions,
  addLudwigOption,
  addSlabOptions,
  finishDesignCommand,
} from './design-options';
import { examples } from './help';

const KINDS = 'dipole, dipole-over-ground, waveguide, slot, covered-slot or patch';
const FREQUENCY = ['--freq <frequency>', 'such as 3GHz'] as const;
const SPACING = ['--spacing <length>', 'such as 50mm or 27x31mm (default: half a wavelength)'] as const;
const LATTICE = ['--lattice <shape>', 'rectangular or triangular', 'rectangular'] as const;

function declareElementTools(design: Command): void {
  const element = design
    .command('element')
    .description("an element's cross-polarization and IXR over a scan cone")
    .argument('<kind>', KINDS)
    .requiredOption(...FREQUENCY);
  finishDesignCommand(
    addLudwigOption(addConeOption(addElementOptions(element))),
    async () => (await import('../design/element')).designElement,
    'design element patch --freq 3GHz --length 32.25mm --width 32.25mm --er 2.2 --height 60mil',
    'design element slot --freq 5.4GHz --cone 30 --plot slot.html',
  );

  const patch = design
    .command('patch')
    .description("a resonant patch's size, bandwidth and efficiency")
    .requiredOption(...FREQUENCY);
  finishDesignCommand(
    addSlabOptions(patch)
      .option('--loss-tangent <number>', "of the substrate (default: the stackup's, or 0)")
      .option('--width <length>', 'default: square'),
    async () => (await import('../design/patch')).designPatchSize,
    'design patch --freq 3GHz --er 2.2 --height 60mil --loss-tangent 0.0009',
  );

  const polarization = design
    .command('polarization')
    .description('Ludwig components, Jones matrix, IXR and correction for one direction')
    .argument('[kind]', KINDS)
    .option(...FREQUENCY, '3GHz');
  finishDesignCommand(
    addLudwigOption(addBeamOptions(addElementOptions(polarization)))
      .option('--az <angle>', 'azimuth, in place of --theta and --phi')
      .option('--el <angle>', 'elevation, in place of --theta and --phi')
      .option('--jones <a,b,c,d>', 'in place of an element: a Jones matrix by rows, such as 1,0.1j,0.1j,1'),
    async () => (await import('../design/polarization')).designPolarization,
    'design polarization dipole --theta 45 --phi 45',
    'design polarization --jones 1,0.1,0.1,1',
  );

  const ulcp = design
    .command('ulcp')
    .description('search for the substrate with ultra-low cross-polarization')
    .argument('[kind]', 'patch (default) or covered-slot')
    .option(...FREQUENCY, '3GHz');
  finishDesignCommand(
    addConeOption(ulcp)
      .option('--limit <level>', 'the cross-polarization to meet', '-40dB')
      .option('--height <length>', 'also give the best at this height (default: 0.01 or 0.2175 wavelength)')
      .option('--er-range <low:high>', 'permittivities to search (default: 1:3)')
      .option('--height-range <low:high>', 'heights to search, such as 0.5mm:3mm'),
    async () => (await import('../design/ulcp')).designUlcp,
    'design ulcp patch --freq 3GHz --cone 45 --plot ulcp.svg',
  );
}

function declareSubstrateTools(design: Command): void {
  finishDesignCommand(
    design
      .command('stackup')
      .description('the equivalent permittivity of layers, or the thickness that reaches a target')
      .argument('[preset]', 'horus, pair, ulcp or ulcp-modified')
      .option(
        '--layer <material:height>',
        'a laminate, a permittivity or permittivity/loss (repeatable)',
        collect,
      )
      .option(
        '--solve <layers>',
        'the layers whose thickness is to be found, counted from 1, such as 3 or 1,5',
      )
      .option('--target <number>', 'the permittivity to reach')
      .option('--average <kind>', 'how the permittivities are averaged: weighted or series', 'weighted')
      .option('--freq <frequency>', 'warn if the stackup is too thick to average there')
      .option('--laminates', 'list the laminates'),
    async () => (await import('../design/stackup')).designStackup,
    'design stackup horus',
    'design stackup --layer ro5880:10mil --layer 1.075/0.0002:20mil --solve 2 --target 1.72',
  );

  const substrate = design
    .command('substrate')
    .description('surface waves, blind angles and grating lobes')
    .requiredOption(...FREQUENCY);
  finishDesignCommand(
    addSlabOptions(substrate)
      .option(...SPACING)
      .option(...LATTICE)
      .option('--phi <angle>', 'the scan plane', '0'),
    async () => (await import('../design/substrate')).designSubstrate,
    'design substrate --freq 3GHz --er 2.2 --height 25mm --spacing 50mm',
  );
}

function declareArrayTools(design: Command): void {
  const array = design
    .command('array')
    .description('array factor, beamwidth, sidelobes, directivity, grating lobes and gain')
    .requiredOption(...FREQUENCY)
    .requiredOption('--grid <columns>x<rows>', 'such as 16x16, or 30 for a line along x')
    .option(...SPACING)
    .option(...LATTICE)
    .option('--taper <name>', 'uniform, cosine, chebyshev:DB or taylor:DB[:NBAR]', 'uniform');
  finishDesignCommand(
    addBeamOptions(array)
      .option('--scan <angle>', 'the scan range to give the largest spacing for', '45')
      .option('--aep <dBi>', "the element's gain toward the beam, in place of the cell's ideal")
      .option('--arc <dB>', 'the active reflection at the beam, such as -10dB (default: matched)'),
    async () => (await import('../design/array')).designArray,
    'design array --freq 3GHz --grid 16x16 --spacing 50.8mm --taper taylor:30 --theta 30',
  );

  const infinite = design
    .command('infinite')
    .description("an infinite array of printed dipoles; sizes default to the dissertation's, scaled")
    .option(...FREQUENCY, '3GHz')
    .option('--length <length>', 'of the dipole, along x')
    .option('--width <length>', 'of the strip');
  finishDesignCommand(
    addSlabOptions(infinite)
      .option('--spacing <length>', 'such as 50mm or 50x45mm')
      .option('--port-impedance <ohms>', 'such as 50 or 73+j42.5 (default: matched at broadside)')
      .option('--phi <angles>', 'the scan planes; 0 is the E plane', '0,45,90')
      .option('--step <angle>', 'the step in theta', '1')
      .option(
        '--band <low:high>',
        'the sweep, also for --out (default: 15 % each side, and --freq for --out)',
      )
      .option('--points <number>', 'the number of frequencies in --band', '13')
      .option('--rooftops <number>', 'basis functions along the dipole, an odd number')
      .option('--modes <p>x<q>', 'the last Floquet mode along x and y')
      .option('--convergence', 'repeat the solve with other numbers of rooftops and modes')
      .option('--grid <columns>x<rows>', 'the size of the subarray that --out writes')
      .option(
        '--samples <number>',
        'samples of each steering phase, from which the coupling of --grid is computed (default: 96 or more)',
      )
      .option('--out <folder>', 'write coupling.sNp and ports.csv of a subarray'),
    async () => (await import('../design/infinite')).designInfinite,
    'design infinite --freq 3GHz --length 42mm --width 2mm --er 2.2 --height 25mm --spacing 50mm',
    'design infinite --grid 15x15 --out dipoles',
  );

  const mirror = design
    .command('mirror')
    .description('what mirrored elements do to the cross-polarization of an array')
    .argument('[kind]', `${KINDS} (default)`)
    .requiredOption(...FREQUENCY);
  finishDesignCommand(
    addBeamOptions(addElementOptions(addArrayOptions(mirror)))
      .option('--pol <H|V>', 'the driven polarization', 'H')
      .option('--probe <level>', "the feed probe's field at the horizon, against broadside", '-20dB')
      .option('--leak <level>', 'the drive that reaches the other polarization', '-30dB'),
    async () => (await import('../design/mirror')).designMirror,
    'design mirror --freq 3GHz --grid 8x8 --pitch 50.8mm --mirror-h 2 --theta 30 --phi 90',
  );
}

export function declareDesign(program: Command): void {
  const design = program
    .command('design')
    .description('models of elements, substrates and arrays')
    .addHelpText(
      'after',
      examples('design element patch --freq 3GHz', 'design infinite --plot dipoles.html'),
    );
  declareElementTools(design);
  declareSubstrateTools(design);
  declareArrayTools(design);
  declareDesignCell(design);
}
