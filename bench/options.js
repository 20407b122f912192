/** Turns the command line into the tables to run. docs/performance.md describes it. */
import { parseArgs } from 'node:util';

import { checkNames, ScriptError } from '../scripts/support/commands.js';
import { PEERS } from './peers/index.js';
import { CLIFF_TABLES, MAIN, VARIANTS } from './tables.js';

const FLAGS = {
  cliffs: { type: 'boolean' },
  heavy: { type: 'boolean' },
  write: { type: 'boolean' },
  peers: { type: 'string' },
  scale: { type: 'string', default: '1' },
  budget: { type: 'string' },
};

/** Milliseconds of timed calls for each peer on each case. */
const BUDGETS = { table: 250, variant: 40 };

function parse(args) {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true });
  } catch (error) {
    throw new ScriptError(error.message);
  }
}

function positive(flag, text) {
  const value = Number(text);
  if (value > 0 && value < Infinity) return value;
  throw new ScriptError(`--${flag} must be a positive number, got ${text}.`);
}

function choosePeers({ peers, heavy }) {
  const known = Object.keys(PEERS);
  if (peers === undefined) return known.filter((name) => heavy || !PEERS[name].isHeavy);
  checkNames('peer', peers.split(','), known);
  return ['ndmask', ...peers.split(',')];
}

/** A section of the docs is written whole or not at all. */
function checkWholeSections(tables, caseNames, { peers }) {
  const variants = tables.filter(({ name }) => name in VARIANTS).length;
  const splitsGrid = variants > 0 && variants < Object.keys(VARIANTS).length;
  if (caseNames.length === 0 && peers === undefined && !splitsGrid) return;
  throw new ScriptError('--write takes whole tables: name no case, variant or peer with it.');
}

export function readOptions(args) {
  const { values: flags, positionals: names } = parse(args);
  const suite = flags.cliffs ? CLIFF_TABLES : MAIN;
  const namesOf = ({ name, operation }) => [operation, name];
  const known = Object.values(suite).flatMap(({ cases }) => cases.flatMap(namesOf));
  checkNames('table or case', names, [...Object.keys(suite), ...new Set(known)]);

  const tableNames = names.filter((name) => name in suite);
  const caseNames = names.filter((name) => !(name in suite));
  const isAmong = (chosen, own) => chosen.length === 0 || own.some((name) => chosen.includes(name));
  const peers = choosePeers(flags);
  const tables = Object.entries(suite)
    .map(([name, table]) => ({
      ...table,
      name,
      budget: positive(
        'budget',
        flags.budget ?? table.budget ?? BUDGETS[name in VARIANTS ? 'variant' : 'table'],
      ),
      cases: table.cases.filter((benchCase) => isAmong(caseNames, namesOf(benchCase))),
      peers: table.peers.filter((peer) => peers.includes(peer)),
    }))
    .filter(({ name, cases }) => isAmong(tableNames, [name]) && cases.length > 0);
  if (tables.length === 0) throw new ScriptError('None of those tables has such a case.');
  if (flags.write) checkWholeSections(tables, caseNames, flags);

  return {
    tables,
    write: flags.write,
    scale: positive('scale', flags.scale),
    command: ['npm run bench', ...(args.length > 0 ? ['--', ...args] : [])].join(' '),
  };
}
