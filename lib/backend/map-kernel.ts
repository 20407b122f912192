/** The elementwise kernels, which both backends have under these names. */
export type MapKernel =
  | ArithmeticKernel
  | TranscendentalKernel
  | RoundingKernel
  | LogicKernel
  | BitKernel
  | FloatPartKernel;

/** `absolute` takes real numbers only, and `conjugate` complex ones. */
export type ArithmeticKernel =
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'negative'
  | 'positive'
  | 'absolute'
  | 'sign'
  | 'conjugate'
  | 'square'
  | 'reciprocal'
  | 'sqrt'
  | 'hypot'
  | 'maximum'
  | 'minimum'
  | 'clip';

/** The only kernels whose results may differ between backends, unless they are integers. */
export type TranscendentalKernel =
  /** A negative integer exponent counts as 0. */
  | 'power'
  | 'exp'
  | 'expm1'
  | 'log'
  | 'log1p'
  | 'log2'
  | 'log10'
  | 'sin'
  | 'cos'
  | 'tan'
  | 'arcsin'
  | 'arccos'
  | 'arctan'
  | 'arctan2'
  | 'sinh'
  | 'cosh'
  | 'tanh'
  | 'arcsinh'
  | 'arccosh'
  | 'arctanh';

/** An integer divisor of 0 gives 0, which `masksNonFinite` masks. */
export type RoundingKernel =
  | 'floor'
  | 'ceil'
  | 'trunc'
  | 'rint'
  /** The first, to the nearest multiple of the reciprocal of the second. */
  | 'roundToFraction'
  /** The first, to the nearest multiple of the second. */
  | 'roundToMultiple'
  | 'floorDivide'
  | 'remainder'
  | 'fmod';

export type LogicKernel =
  | 'equal'
  | 'notEqual'
  | 'less'
  | 'lessEqual'
  /** Whether the first is within the third of the second. */
  | 'within'
  /** As `within`, with a relative and then an absolute tolerance. */
  | 'close'
  | 'closeOrNaN'
  | 'logicalAnd'
  | 'logicalOr'
  | 'logicalXor'
  | 'logicalNot'
  | 'isnan'
  | 'isinf'
  | 'isfinite'
  | 'notFinite'
  | 'signbit';

export type BitKernel =
  'bitwiseAnd' | 'bitwiseOr' | 'bitwiseXor' | 'invert' | 'leftShift' | 'rightShift';

export type FloatPartKernel =
  'copysign' | 'nextafter' | 'spacing' | 'frexpMantissa' | 'frexpExponent' | 'ldexp';
