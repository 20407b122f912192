const { array, backend, ma } = require('ndmask');
const { fromArrow, toArrow } = require('ndmask/arrow');
const { mean } = require('ndmask/promises');

const returned = fromArrow(toArrow(array([1, 2])));
const report = { backend: backend().name, sharesClasses: returned instanceof ma.MaskedArray };
void mean(returned).then((value) => console.log(JSON.stringify({ ...report, mean: value })));
