/** What `--by` does: each series of a chunk is cut into one for each group. */
import { wrap } from '../array/state.js';
import { flatValues } from '../array/values/to-values.js';
import { concatenate } from '../compute/arranging/join.js';
import { alongOneAxis } from '../compute/groups/grouped.js';
import { labelsOf } from '../compute/groups/labels.js';
import { segmentsOf } from '../compute/groups/segments.js';
import { take } from '../compute/selection/take.js';
import type { DType } from '../dtype/dtype.js';
import { sliceAxis } from '../memory/layout.js';
import type { View } from '../memory/view.js';
import { firstElement } from '../operand/allocate.js';
import { Operand } from '../operand/operand.js';
import { copyOf } from '../operand/transfer.js';
import { quote } from '../support/errors.js';
import { nearest } from '../support/options.js';
import { sameShape, upTo } from '../support/shape.js';
import { UsageError } from './arguments.js';

/** Each has its own rows, and its own tallies in every chunk. */
const MOST_GROUPS = 10_000;

/** What one row of the table describes, of one chunk. */
export interface Series {
  readonly name: string;
  readonly dtype: DType;
  readonly values: Operand;
}

/** The value of each key, by its name. */
export type Key = Readonly<Record<string, unknown>>;

/** Keeps a `State` for each group that it has met, and one for the series that no keys fit. */
export class Splitter<State> {
  readonly #names: readonly string[];
  readonly #make: () => State;
  readonly #rest: State;
  readonly #groups = new Map<string, { readonly key: Operand; readonly state: State }>();

  constructor(names: readonly string[], make: () => State) {
    [this.#names, this.#make, this.#rest] = [names, make, make()];
  }

  split(all: readonly Series[], visit: (state: State, series: readonly Series[]) => void): void {
    const names = this.#names;
    if (names.length === 0) return visit(this.#rest, all);
    const labels = labelsOf(Object.fromEntries(names.map((name) => [name, columnIn(all, name)])));
    const { keys, codes } = labels;
    const others = all.filter(({ name }) => !names.includes(name));
    const fits = ({ values }: Series): boolean =>
      sameShape(values.shape.slice(0, codes.ndim), codes.shape);
    visit(
      this.#rest,
      others.filter((series) => !fits(series)),
    );

    const states = upTo(Math.min(keys.size, MOST_GROUPS + 1)).map((group) =>
      this.#stateOf(new Operand(sliceAxis(keys, 0, group, 1))),
    );
    const { order, bounds } = segmentsOf(labels);
    const ends = flatValues(new Operand(bounds)).map(Number);
    const sorted = others.filter(fits).map((series) => {
      const rows = alongOneAxis({ input: series.values, labels, axis: 0 });
      return { ...series, values: take(rows, new Operand(order), 0) };
    });
    states.forEach((state, group) => {
      const cut = (view: View): View =>
        sliceAxis(view, 0, ends[group], ends[group + 1] - ends[group]);
      visit(
        state,
        sorted.map((series) => ({ ...series, values: series.values.map(cut) })),
      );
    });
  }

  /** The groups in the order of their keys, and then the rest. */
  entries(): [Key | null, State][] {
    const groups = [...this.#groups.values()];
    const entries: [Key | null, State][] = [];
    if (groups.length > 0) {
      const { codes } = labelsOf(wrap(concatenate(groups.map(({ key }) => key))));
      flatValues(new Operand(codes)).forEach((place, i) => {
        entries[Number(place)] = [this.#keyIn(groups[i].key), groups[i].state];
      });
    }
    return [...entries, [null, this.#rest]];
  }

  #keyIn(record: Operand): Key {
    return Object.fromEntries(
      this.#names.map((name) => [name, firstElement(record.field(name).data)]),
    );
  }

  #stateOf(key: Operand): State {
    const id = JSON.stringify(Object.values(this.#keyIn(key)).map(String));
    const group = this.#groups.get(id) ?? {
      key: key.rebuild((view) => copyOf(view)),
      state: this.#make(),
    };
    if (this.#groups.set(id, group).size <= MOST_GROUPS) return group.state;
    throw new UsageError(
      `--by makes more than ${MOST_GROUPS} groups; use summarize(a, { by }) in code`,
    );
  }
}

function columnIn(all: readonly Series[], wanted: string): unknown {
  const found = all.find(({ name }) => name === wanted);
  if (found) return wrap(found.values);
  const names = all.map(({ name }) => name);
  const hint =
    names.length > 0 ? `did you mean ${quote(nearest(wanted, names))}?` : 'there is none';
  throw new UsageError(`--by: the file has no array or field ${quote(wanted)}; ${hint}`);
}
