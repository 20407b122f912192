import { toArray } from '../../array/convert.js';
import type { ArrayInput } from '../../array/inputs.js';
import { checkOptions } from '../../support/options.js';
import { checkText, getPrintoptions, type PrintChanges, withChanges } from './options.js';
import { arrayText, BARE } from './text.js';

const SHARED = ['precision', 'formatter', 'threshold', 'edgeitems', 'sign', 'floatmode'] as const;
const KNOWN = [
  ...SHARED,
  'maxLineWidth',
  'suppressSmall',
  'separator',
  'prefix',
  'suffix',
] as const;

export interface Array2stringOptions extends Pick<PrintChanges, (typeof SHARED)[number]> {
  /** As the print option `linewidth`. */
  readonly maxLineWidth?: number | null;
  /** As the print option `suppress`. */
  readonly suppressSmall?: boolean | null;
  /** What goes between elements. The default is a space. */
  readonly separator?: string;
  /** Text that the caller will put before the result. Later lines are indented to suit it. */
  readonly prefix?: string;
  /** Text that the caller will put after the result. Lines leave room for it. */
  readonly suffix?: string;
}

/** The elements of an array as text. Options that are left out come from `setPrintoptions`. */
export function array2string(a: ArrayInput, options?: Array2stringOptions): string {
  const given = checkOptions('array2string', options, KNOWN);
  const [separator, prefix, suffix] = (['separator', 'prefix', 'suffix'] as const).map((name) =>
    checkText(name, given[name] ?? BARE[name]),
  );
  const changes = { ...given, linewidth: given.maxLineWidth, suppress: given.suppressSmall };
  return arrayText(
    toArray(a),
    { separator, prefix, suffix },
    withChanges(getPrintoptions(), changes),
  );
}
