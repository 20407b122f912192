/** The static types of the statistics of a summary. */
import type { ArrayOf } from '../array/kinds.js';
import type { ElementOf } from '../array/record-view.js';
import type {
  BaseOf,
  ComplexName,
  DTypeTag,
  FloatName,
  NumericName,
  PartOf,
  Struct,
  TimeName,
} from '../dtype/names.js';
import type { Summed } from '../dtype/promoted.js';
import type { StatisticName } from './statistics.js';

type Wide<D> = D extends 'longdouble' | 'clongdouble' | 'timedelta64'
  ? D
  : D extends ComplexName
    ? 'complex128'
    : D extends NumericName
      ? 'float64'
      : never;

/** The dtype of each statistic of `D`, or never if it has none. */
interface Tags<D extends DTypeTag> {
  count: 'int64';
  sum: D extends FloatName | ComplexName ? Wide<D> : Summed<D & (NumericName | 'timedelta64')>;
  mean: Wide<D>;
  var: PartOf<Wide<D & NumericName>>;
  std: PartOf<Wide<D & NumericName>>;
  min: D & (NumericName | TimeName);
  max: D & (NumericName | TimeName);
}

type Value<Name, R, HasAxis> = R extends DTypeTag
  ? HasAxis extends true
    ? ArrayOf<Name extends 'count' ? 'plain' : 'masked', R>
    : Name extends 'count'
      ? number
      : ElementOf<R, 'masked'>
  : never;

/** An element, or with an axis an array. For records, an object of the fields that have one. */
export type Statistic<Name extends StatisticName, D extends DTypeTag, HasAxis extends boolean> =
  D extends Struct<infer Fields>
    ? object extends Fields
      ? Record<string, unknown>
      : { [Field in keyof Fields]: Statistic<Name, BaseOf<Fields[Field]>, HasAxis> }
    : Value<Name, Tags<D>[Name], HasAxis>;
