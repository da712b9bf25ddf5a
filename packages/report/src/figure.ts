/** A plot as plain data. Null or NaN is a value that is undefined or was not measured, and leaves a gap. */
export type Figure = LineFigure | MapFigure;

export type Values = ArrayLike<number | null>;

export interface Axis {
  /** With its unit, as in "Theta (deg)". */
  readonly label: string;
  /** Values beyond the range are clipped. By default it fits the data. */
  readonly range?: readonly [low: number, high: number];
}

export interface Curve {
  readonly name: string;
  readonly x: Values;
  readonly y: Values;
  readonly style?: 'solid' | 'dashed' | 'dots';
}

interface FigureBase {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  /** Labelled lines across the plot, such as a limit or a predicted angle. */
  readonly guides?: readonly { readonly axis: 'x' | 'y'; readonly at: number; readonly label: string }[];
  /** Draws one unit the same length on both axes. */
  readonly equalAspect?: boolean;
}

export interface LineFigure extends FigureBase {
  readonly kind: 'lines';
  /** Curves that share a name share a colour and a legend entry. */
  readonly curves: readonly Curve[];
}

export interface MapFigure extends FigureBase {
  readonly kind: 'map';
  /** Cell centres, ascending. */
  readonly xValues: ArrayLike<number>;
  readonly yValues: ArrayLike<number>;
  /** Row by row: the value at (xValues[i], yValues[j]) is `values[j * xValues.length + i]`. */
  readonly values: Values;
  readonly colour: Axis;
  readonly contours?: readonly number[];
  /** Drawn over the map. */
  readonly curves?: readonly Curve[];
}
