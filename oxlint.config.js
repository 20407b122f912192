/** A folder of lib/ imports only from those before it here. */
const LAYERS = [
  'support',
  'dtype',
  'memory',
  'scalar',
  'backend',
  'limits',
  'operand',
  'array',
  ...[
    'elementwise',
    'reductions',
    'creation',
    'arranging',
    'selection',
    'ordering',
    'products',
    'statistics',
    'groups',
    'windows',
    'formulas',
  ].map((family) => `compute/${family}`),
  'ndarray',
  'random',
  'ma',
  'records',
  'summary',
  'workers',
  'io',
  'jobs',
  'cli',
];

function layerOverride(layer, position) {
  const later = LAYERS.slice(position + 1).flatMap((folder) => [
    `../**/${folder}/**`,
    ...(layer.startsWith('compute/') ? [folder.replace(/^compute/, '..') + '/**'] : []),
  ]);
  const pattern = {
    group: ['ndmask', 'ndmask/*', ...later],
    message: `lib/${layer} may import only from the folders before it in: ${LAYERS.join(', ')}.`,
  };
  return {
    files: [`lib/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [pattern] }] },
  };
}

const errors = (...rules) => Object.fromEntries(rules.map((rule) => [rule, 'error']));

export default {
  plugins: ['typescript', 'oxc', 'import', 'vitest'],
  categories: { correctness: 'error', suspicious: 'error' },
  env: { node: true, es2024: true },
  rules: {
    ...errors(
      'array-callback-return',
      'eqeqeq',
      'no-else-return',
      'no-empty',
      'no-fallthrough',
      'no-lonely-if',
      'no-undef',
      'no-useless-return',
      'no-var',
      'no-warning-comments',
      'object-shorthand',
      'prefer-const',
      'import/first',
      'import/no-duplicates',
      'oxc/no-accumulating-spread',
      'typescript/no-explicit-any',
      'vitest/expect-expect',
      'vitest/no-identical-title',
    ),
    'import/no-cycle': ['error', { ignoreTypes: false }],
    'max-depth': ['error', 4],
    'max-lines': ['error', 500],
    'no-unused-vars': ['error', { argsIgnorePattern: '^_', varsIgnorePattern: '^_' }],
    // NumPy's names are short and common, so parameters often share them with functions: dtype, min.
    'no-shadow': 'off',
    'no-underscore-dangle': 'off',
    // It reports the constant half of a condition such as `i < n && (isShort || ...)`.
    'no-unmodified-loop-condition': 'off',
    // Tests look functions up by name, and fast-check's own docs use its default export.
    'import/namespace': ['error', { allowComputed: true }],
    'import/no-named-as-default-member': 'off',
    // Vitest's expect takes a message.
    'vitest/valid-expect': ['error', { maxArgs: 2 }],
  },
  overrides: [
    {
      files: ['lib/**'],
      rules: {
        ...errors(
          'no-console',
          'typescript/ban-ts-comment',
          'typescript/consistent-type-imports',
          'typescript/no-deprecated',
          'typescript/no-misused-promises',
          'typescript/no-non-null-assertion',
          'typescript/no-unsafe-argument',
          'typescript/no-unsafe-assignment',
          'typescript/no-unsafe-call',
          'typescript/no-unsafe-member-access',
          'typescript/no-unsafe-return',
          'typescript/only-throw-error',
          'typescript/prefer-readonly',
          'typescript/restrict-plus-operands',
        ),
        'typescript/explicit-function-return-type': ['error', { allowExpressions: true }],
        'typescript/switch-exhaustiveness-check': [
          'error',
          { considerDefaultExhaustiveForUnions: true },
        ],
        // Result types follow from dtypes known at run time, which only an assertion can say.
        'typescript/no-unsafe-type-assertion': 'off',
        'typescript/no-unnecessary-type-parameters': 'off',
        // The compiler checks both, and knows which switches are exhaustive.
        'no-undef': 'off',
        'typescript/consistent-return': 'off',
      },
    },
    // These are compiled and never run: an expression is there for its type or its error.
    { files: ['test/types/**'], rules: { 'no-unused-expressions': 'off', 'no-undef': 'off' } },
    ...LAYERS.map(layerOverride),
  ],
};
