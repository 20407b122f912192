/** Each operation as one would write it in plain JavaScript, reading memory in order. */

function sumOfRange(data, mask, start, end) {
  let sum = 0;
  for (let i = start; i < end; i++) if (!mask[i]) sum += data[i];
  return sum;
}

function meanOfRange(data, mask, start, end) {
  let sum = 0;
  let count = 0;
  for (let i = start; i < end; i++) {
    if (mask[i]) continue;
    sum += data[i];
    count++;
  }
  return sum / count;
}

/** Where the greatest element is, from `start`; with a `sign` of -1, the least. -1 if none. */
function peakOfRange(data, mask, start, end, sign) {
  let peak = -Infinity;
  let at = start - 1;
  for (let i = start; i < end; i++) {
    // The test that rarely holds comes first, so that the random mask costs no mispredictions.
    if (sign * data[i] > peak && !mask[i]) {
      peak = sign * data[i];
      at = i;
    }
  }
  return at - start;
}

function varOfRange(data, mask, start, end) {
  const mean = meanOfRange(data, mask, start, end);
  let squares = 0;
  let count = 0;
  for (let i = start; i < end; i++) {
    if (mask[i]) continue;
    const deviation = data[i] - mean;
    squares += deviation * deviation;
    count++;
  }
  return squares / count;
}

function sumOfColumns(data, mask, columns) {
  const sums = new Float64Array(columns);
  for (let i = 0; i < data.length;) {
    for (let column = 0; column < columns; column++, i++) if (!mask[i]) sums[column] += data[i];
  }
  return sums;
}

function meanOfColumns(data, mask, columns) {
  const sums = new Float64Array(columns);
  const counts = new Uint32Array(columns);
  for (let i = 0; i < data.length;) {
    for (let column = 0; column < columns; column++, i++) {
      if (mask[i]) continue;
      sums[column] += data[i];
      counts[column]++;
    }
  }
  return sums.map((sum, column) => sum / counts[column]);
}

function peakOfColumns(data, mask, columns, sign) {
  const peaks = new Float64Array(columns).fill(-Infinity);
  const rows = new Float64Array(columns);
  for (let i = 0, row = 0; i < data.length; row++) {
    for (let column = 0; column < columns; column++, i++) {
      if (sign * data[i] > peaks[column] && !mask[i]) {
        peaks[column] = sign * data[i];
        rows[column] = row;
      }
    }
  }
  return rows;
}

function varOfColumns(data, mask, columns) {
  const means = meanOfColumns(data, mask, columns);
  const squares = new Float64Array(columns);
  const counts = new Uint32Array(columns);
  for (let i = 0; i < data.length;) {
    for (let column = 0; column < columns; column++, i++) {
      if (mask[i]) continue;
      const deviation = data[i] - means[column];
      squares[column] += deviation * deviation;
      counts[column]++;
    }
  }
  return squares.map((sum, column) => sum / counts[column]);
}

const extreme = (sign) => ({
  ofRange(data, mask, start, end) {
    const place = peakOfRange(data, mask, start, end, sign);
    return place < 0 ? NaN : data[start + place];
  },
  ofColumns: (data, mask, columns) =>
    peakOfColumns(data, mask, columns, sign).map((row, column) => data[row * columns + column]),
});

export const REDUCTIONS = {
  sum: { ofRange: sumOfRange, ofColumns: sumOfColumns },
  mean: { ofRange: meanOfRange, ofColumns: meanOfColumns },
  min: extreme(-1),
  max: extreme(1),
  argmax: {
    ofRange: (data, mask, start, end) => Math.max(peakOfRange(data, mask, start, end, 1), 0),
    ofColumns: (data, mask, columns) => peakOfColumns(data, mask, columns, 1),
  },
  var: { ofRange: varOfRange, ofColumns: varOfColumns },
  std: {
    ofRange: (data, mask, start, end) => Math.sqrt(varOfRange(data, mask, start, end)),
    ofColumns: (data, mask, columns) => varOfColumns(data, mask, columns).map(Math.sqrt),
  },
};
