import js from '@eslint/js';
import globals from 'globals';

const workers = ['web/**/*worker.js', 'web/**/worker/*.js', 'web/workers/local.js', 'web/workers/serve.js', 'web/sw.js'];

export default [
  { ignores: ['bin/', 'corpus/', 'dist/', 'test-results/', 'web/wasm/', '**/testdata/'] },
  js.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      'array-callback-return': 'error',
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-new-func': 'error',
      'no-throw-literal': 'error',
      'no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      'no-useless-return': 'error',
      'no-var': 'error',
      'object-shorthand': 'error',
      'prefer-const': 'error',
    },
  },
  {
    files: ['web/**/*.js'],
    // Newer syntax may be beyond the oldest browsers that index.html names.
    languageOptions: { ecmaVersion: 2023 },
    rules: {
      'no-console': ['error', { allow: ['error', 'warn'] }],
      // A document's text must stay text.
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map((property) => ({ property, message: 'Build nodes instead.' })),
      ],
    },
  },
  { files: ['web/**/*.js'], ignores: workers, languageOptions: { globals: globals.browser } },
  { files: workers, languageOptions: { globals: { ...globals.worker, ...globals.serviceworker } } },
  // Tests and benchmarks run in Node, and hand functions to the page.
  { ignores: ['web/**'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  // Playwright reads a fixture's needs from its first parameter, so an empty pattern must stay.
  { files: ['e2e/**'], rules: { 'no-empty-pattern': ['error', { allowObjectPatternsAsParameters: true }] } },
];
