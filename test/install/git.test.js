import { pathToFileURL } from 'node:url';

import { beforeAll, describe } from 'vitest';

import { CLONE, install, makeClone, testInstalledPackage } from './project.js';

describe('installed from a git URL', () => {
  beforeAll(async () => {
    await makeClone();
    await install([`git+${pathToFileURL(CLONE).href}`]);
  });

  testInstalledPackage();
});
