/** For each statistic of groups: its options besides `axis`, and how to compute it. */
import { toOperand } from '../../array/convert.js';
import { optionalDType } from '../../dtype/parse.js';
import { Operand } from '../../operand/operand.js';
import { checkNumber } from '../../support/options.js';
import { checkFractions } from '../statistics/fractions.js';
import { meanOfMiddles, requireMedians } from '../statistics/median.js';
import { byQuantile, quantilesOf, requireQuantiles } from '../statistics/quantile.js';
import { countGroups, type Grouped, groupsShape } from './grouped.js';
import { rankedGroups } from './ranks.js';
import { averageGroups, endOfGroups, type GroupReduction, reduceGroups } from './reductions.js';
import type { GroupAverageOptions, GroupQuantileOptions, GroupSpreadOptions } from './types.js';

export type StatisticOptions = GroupSpreadOptions & GroupQuantileOptions & GroupAverageOptions;

interface Row {
  readonly known: readonly (keyof StatisticOptions)[];
  readonly of: (groups: Grouped, options: StatisticOptions, q: unknown) => Operand;
}

const row = (of: Row['of'], ...known: Row['known']): Row => ({ known, of });

function reduction(name: GroupReduction, ...known: Row['known']): Row {
  const of: Row['of'] = (groups, { dtype, ddof }) =>
    reduceGroups(name, groups, {
      dtype: optionalDType(dtype),
      ddof: checkNumber('ddof', ddof ?? 0),
    });
  return { known, of };
}

function median(groups: Grouped): Operand {
  requireMedians(groups.input.dtype);
  return meanOfMiddles(rankedGroups(groups));
}

function quantile(groups: Grouped, { method }: StatisticOptions, q: unknown): Operand {
  const fractions = checkFractions(q, 1, method);
  requireQuantiles('quantile', groups.input.dtype, fractions);
  return byQuantile(quantilesOf(rankedGroups(groups), fractions), fractions.q, groupsShape(groups));
}

function average(groups: Grouped, { weights = null }: StatisticOptions): Operand {
  if (weights === null) return reduceGroups('mean', groups, {});
  return averageGroups(groups, toOperand(weights));
}

export const STATISTICS = {
  count: row((groups) => new Operand(countGroups(groups))),
  sum: reduction('sum', 'dtype'),
  prod: reduction('prod', 'dtype'),
  mean: reduction('mean', 'dtype'),
  var: reduction('var', 'dtype', 'ddof'),
  std: reduction('std', 'dtype', 'ddof'),
  min: reduction('min'),
  max: reduction('max'),
  argmin: reduction('argmin'),
  argmax: reduction('argmax'),
  any: reduction('any'),
  all: reduction('all'),
  first: row((groups) => endOfGroups('first', groups)),
  last: row((groups) => endOfGroups('last', groups)),
  median: row(median),
  quantile: row(quantile, 'method'),
  average: row(average, 'weights'),
};

export type StatisticName = keyof typeof STATISTICS;
