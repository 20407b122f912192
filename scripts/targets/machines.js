/** Where `npm run test:targets` runs each binary. The host is x64 Debian. */
import { glibcNode, muslNode, qemu } from './runtimes.js';

const NODE = { 20: '20.20.2', 22: '22.24.0', 24: '24.24.0' };
const MUSL_NODE = '24.19.0';
/** It has nothing beyond ARMv8.0, as the oldest servers and the Raspberry Pi 4. */
const arm = () => qemu('arm64', 'cortex-a72');

const projects = (...names) => names.flatMap((name) => ['--project', name]);
const WHOLE_SUITE = projects('native', 'fallback', 'backends', 'package');
const ADDON_SUITE = projects('native', 'backends');
/** Emulation is tens of times slower, so it gets the tests that reach every kernel. */
const KERNEL_SUITE = [
  ...ADDON_SUITE,
  ...['copy', 'map', 'matmul', 'order', 'pick', 'reduce', 'scan-select'].map(
    (name) => `backends/${name}.test.js`,
  ),
  'behaviour/elementwise/accuracy',
  'behaviour/formats',
  'behaviour/limits',
];

const X87 = { longDoubleDigits: 64 };
const NEON = { longDoubleDigits: 113, simd: 'baseline' };

const onNode = (major) => ({
  target: 'linux-x64-glibc',
  node: () => glibcNode('x64', NODE[major]),
  suite: WHOLE_SUITE,
  facts: X87,
});

/** `node` gives a command, `suite` is for vitest, and `facts` are those of test/targets/report.js. */
export const MACHINES = {
  node20: onNode(20),
  node22: onNode(22),
  node24: onNode(24),
  musl: {
    target: 'linux-x64-musl',
    node: () => muslNode('x64', MUSL_NODE),
    suite: ADDON_SUITE,
    facts: X87,
  },
  'no-avx': {
    target: 'linux-x64-glibc',
    node: () => glibcNode('x64', NODE[22], qemu('x64', 'qemu64')),
    suite: KERNEL_SUITE,
    facts: { ...X87, simd: 'baseline' },
  },
  arm64: {
    target: 'linux-arm64-glibc',
    node: () => glibcNode('arm64', NODE[22], arm()),
    suite: KERNEL_SUITE,
    facts: NEON,
  },
  'arm64-musl': {
    target: 'linux-arm64-musl',
    node: () => muslNode('arm64', MUSL_NODE, arm()),
    suite: KERNEL_SUITE,
    facts: NEON,
  },
};
