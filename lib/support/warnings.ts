/** Warnings about traps: calls whose result a released program may rely on, and so keep it. */

/** The `code` of a warning is `NDMASK_` and one of these. */
type Trap = 'INTEGER_WRAP' | 'FIELD_OFFSET' | 'IGNORED_WRITE';

const reported = new Set<Trap>();

/** Whether a check for this trap would be wasted. */
export const hasWarned = (trap: Trap): boolean => reported.has(trap);

/** Emits a process warning, once for each trap. The message should name the cure. */
export function warnOnce(trap: Trap, message: string): void {
  if (hasWarned(trap)) return;
  reported.add(trap);
  process.emitWarning(message, { code: `NDMASK_${trap}` });
}
