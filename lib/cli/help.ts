import { READER_FLAGS } from './reader-flags.js';

const line = (flag: string, summary: string): string => `  ${flag.padEnd(29)}${summary}`;

function readerLines(areForCsv: boolean): string {
  return [...READER_FLAGS]
    .filter(([, { formats }]) => formats.includes('csv') === areForCsv)
    .map(([flag, { value, summary }]) => line(`--${flag} ${value}`, summary))
    .join('\n');
}

export const HELP = `Usage: ndmask describe FILE [--by NAME]... [--missing VALUE]... [--json]
       ndmask limits DTYPE [--convention torch|numpy] [--json]

describe  summarises each array or field of an .npy, .npz, safetensors or CSV
          file. A FILE of - is standard input.
limits    prints the limits of a float, complex or integer dtype.

Options:
${line('--by NAME', 'describes each group of this key; repeatable')}
${line('--missing VALUE', 'masks a value, such as -9999; repeatable')}
${line('--json', 'prints JSON, with every digit')}
${line('--convention torch|numpy', 'whose limits to give where they differ')}
${line('-h, --help', 'prints this text')}
${line('-v, --version', 'prints the version')}

For CSV, where the file does not settle it:
${readerLines(true)}

For binary files:
${readerLines(false)}

Exit codes: 0 done, 1 the file could not be read, 2 a wrong command line.`;
