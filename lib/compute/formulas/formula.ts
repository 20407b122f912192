/** A formula that is ready to run: its elementwise terms go in one pass between any two reductions. */
import type { Kind } from '../../array/kinds.js';
import type { DType } from '../../dtype/dtype.js';
import { flagView } from '../../operand/allocate.js';
import { type Argument, isWeak } from '../../operand/arguments.js';
import { cast } from '../../operand/assign.js';
import { Fusion, type Reduce, type Steps } from '../../operand/fusion.js';
import { Operand, type Target } from '../../operand/operand.js';
import { checkOutShape } from '../../operand/result.js';
import { locate } from '../../support/errors.js';
import { commonShape, sameShape, type Shape, showShape, sizeOf } from '../../support/shape.js';
import { type Axes, reducedShape } from '../reductions/reduce.js';
import type { Term } from './parse.js';
import { errorAt } from './tokens.js';
import { lookUp } from './variables.js';
import { castTo, meaningOf, type Reduction, type Step, strong, type Value } from './vocabulary.js';

interface Node {
  readonly id: number;
  readonly column: number;
  readonly args: readonly Node[];
  /** Just one of these is set. */
  readonly read?: (variables: unknown) => Value;
  readonly step?: Step;
  readonly reduction?: Reduction;
}

export interface Settings {
  readonly floor: Kind;
  readonly readAs: DType | null;
  readonly dtype: DType | null;
}

/** So that errors tell where in the formula they arose. */
function at<T>({ column }: Node, act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw error instanceof Error && 'column' in error
      ? error
      : Object.assign(locate(error, `column ${column}`) as Error, { column });
  }
}

export class Formula {
  /** Arguments come before their call, and the result last. */
  readonly nodes: Node[] = [];
  readonly fusion = new Fusion();
  readonly #known = new Map<Term, Node>();

  constructor(
    root: Term,
    readonly settings: Settings,
  ) {
    const { dtype } = settings;
    const result = this.#nodeOf(root);
    if (dtype) this.#add(root, [result], { step: castTo(dtype) });
    else if (root.kind !== 'call')
      this.#add(root, [result], {
        step: ([x]) => (isWeak(x) ? x : cast(x as Operand, (x as Operand).dtype)),
      });
  }

  #add({ column }: Term, args: Node[], parts: Partial<Node>): Node {
    const { read, step, reduction } = parts;
    const node = { id: this.nodes.length, column, args, read, step, reduction };
    this.nodes.push(node);
    return node;
  }

  #nodeOf(term: Term): Node {
    const node = this.#known.get(term) ?? this.#newNode(term);
    this.#known.set(term, node);
    return node;
  }

  #newNode(term: Term): Node {
    const { floor, readAs } = this.settings;
    if (term.kind === 'call') {
      const meaning = meaningOf(term, floor);
      const args = term.args.map((arg) => this.#nodeOf(arg));
      if (typeof meaning === 'function') return this.#add(term, args, { step: meaning });
      const inputs = meaning.before ? [this.#add(term, args, { step: meaning.before })] : args;
      return this.#add(term, inputs, { reduction: meaning });
    }
    if (term.kind === 'constant') {
      const value =
        typeof term.value === 'boolean' ? new Operand(flagView(term.value)) : (term.value as Value);
      return this.#add(term, [], { read: () => value });
    }
    const path = term.name.split('.');
    const read = (variables: unknown): Value => {
      const value = lookUp(variables, term, path);
      return floor === 'masked' && value instanceof Operand ? value.withMask() : value;
    };
    const variable = this.#add(term, [], { read });
    if (readAs === null) return variable;
    const step: Step = ([x]) =>
      x instanceof Operand && 'iuf'.includes(x.dtype.kind) ? cast(x, readAs) : (x as Argument);
    return this.#add(term, [variable], { step });
  }
}

const SCALAR: Shape = [];

/** A result may always be as large as the largest variable. */
const USUAL_MAX_SIZE = 2 ** 27;

/** One call of a formula. It finds every shape, and so refuses what is too large, before any work. */
export class Evaluation {
  readonly #formula: Formula;
  readonly #values: (Value | undefined)[] = [];
  readonly #shapes: Shape[] = [];
  readonly #axes: Axes[] = [];

  constructor(formula: Formula, variables: unknown, maxSize: number | null) {
    this.#formula = formula;
    let largest = USUAL_MAX_SIZE;
    for (const node of formula.nodes) {
      const shape = (this.#shapes[node.id] = at(node, () => this.#shapeOf(node, variables)));
      const size = sizeOf(shape);
      if (node.read) largest = Math.max(largest, size);
      else if (size > (maxSize ?? largest))
        throw errorAt(
          node,
          `a result of shape ${showShape(shape)} has more elements than maxSize, ${maxSize ?? largest}`,
          'LIMIT',
        );
    }
  }

  #shapeOf({ id, args, read, reduction }: Node, variables: unknown): Shape {
    if (read) {
      const value = (this.#values[id] = read(variables));
      return value instanceof Operand ? value.shape : SCALAR;
    }
    const shape = this.#shapes[args[0].id];
    if (reduction) return reducedShape(shape, (this.#axes[id] = reduction.axesOf(shape.length)));
    const fits = (arg: Node): boolean =>
      this.#shapes[arg.id].length === 0 || sameShape(this.#shapes[arg.id], shape);
    return args.every(fits) ? shape : commonShape(args.map((arg) => this.#shapes[arg.id]));
  }

  result(out: Target | null): Operand {
    const root = this.#formula.nodes.at(-1) as Node;
    if (out === null) return strong(this.#valueOf(root) as Argument);
    const shape = this.#shapes[root.id];
    checkOutShape(out, commonShape([shape, out.operand.shape]));
    const pass = this.#passFor(root) ?? {
      key: '',
      steps: () => strong(this.#valueOf(root) as Argument),
      operands: [],
    };
    return this.#formula.fusion.run(pass.key, pass.steps, pass.operands, shape, out);
  }

  #valueOf(node: Node): Value {
    const known = this.#values[node.id];
    return known === undefined
      ? (this.#values[node.id] = at(node, () => this.#compute(node)))
      : known;
  }

  #compute(node: Node): Value {
    const { id, args, step, reduction } = node;
    const { fusion } = this.#formula;
    if (reduction) {
      const reduce: Reduce = (input, consume) => reduction.apply(input, this.#axes[id], consume);
      const pass = reduction.consumes ? this.#passFor(args[0]) : null;
      if (pass === null) return reduce(strong(this.#valueOf(args[0]) as Argument));
      return fusion.reduce(pass.key, pass.steps, pass.operands, this.#shapes[args[0].id], reduce);
    }
    const pass = args.some((arg) => this.#joins(arg, node)) ? this.#passFor(node) : null;
    if (pass) return fusion.run(pass.key, pass.steps, pass.operands, this.#shapes[id]);
    return (step as Step)(args.map((arg) => this.#valueOf(arg)));
  }

  /** A smaller term is computed by itself, and not once for each element that it is broadcast to. */
  #joins(node: Node, root: Node): boolean {
    const size = sizeOf(this.#shapes[node.id]);
    return (
      node.step !== undefined &&
      this.#values[node.id] === undefined &&
      size > 1 &&
      size === sizeOf(this.#shapes[root.id])
    );
  }

  /** The elementwise terms that can go in one pass with `root`, and the operands that they start from. */
  #passFor(root: Node): { key: string; steps: Steps; operands: Operand[] } | null {
    if (!this.#joins(root, root)) return null;
    const [inner, leaves, operands] = [[] as Node[], [] as Node[], [] as Operand[]];
    const seen: boolean[] = [];
    let key = '';
    const visit = (node: Node): void => {
      if (seen[node.id]) return;
      seen[node.id] = true;
      if (this.#joins(node, root)) {
        node.args.forEach(visit);
        inner.push(node);
        return;
      }
      const value = this.#valueOf(node);
      if (value instanceof Operand) {
        leaves.push(node);
        operands.push(value);
      }
      key +=
        value instanceof Operand
          ? `${node.id} `
          : `${node.id}=${typeof value}${Object.is(value, -0) ? '-0' : String(value)} `;
    };
    visit(root);
    const steps: Steps = (inputs) => {
      const values = this.#values.slice();
      leaves.forEach(({ id }, i) => (values[id] = inputs[i]));
      for (const node of inner)
        values[node.id] = at(node, () =>
          (node.step as Step)(node.args.map(({ id }) => values[id] as Value)),
        );
      return values[root.id] as Operand;
    };
    return { key: `${root.id}:${key}`, steps, operands };
  }
}
