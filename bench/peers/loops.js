/** Each operation as one would write it in plain JavaScript, reading memory in order. */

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

function minOfRange(data, mask, start, end) {
  let least = Infinity;
  for (let i = start; i < end; i++) if (!mask[i] && data[i] < least) least = data[i];
  return least;
}

function stdOfRange(data, mask, start, end) {
  const mean = meanOfRange(data, mask, start, end);
  let squares = 0;
  let count = 0;
  for (let i = start; i < end; i++) {
    if (mask[i]) continue;
    const deviation = data[i] - mean;
    squares += deviation * deviation;
    count++;
  }
  return Math.sqrt(squares / count);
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

function minOfColumns(data, mask, columns) {
  const least = new Float64Array(columns).fill(Infinity);
  for (let i = 0; i < data.length;) {
    for (let column = 0; column < columns; column++, i++) {
      if (!mask[i] && data[i] < least[column]) least[column] = data[i];
    }
  }
  return least;
}

function stdOfColumns(data, mask, columns) {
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
  return squares.map((sum, column) => Math.sqrt(sum / counts[column]));
}

const LOOPS = {
  mean: { ofRange: meanOfRange, ofColumns: meanOfColumns },
  min: { ofRange: minOfRange, ofColumns: minOfColumns },
  std: { ofRange: stdOfRange, ofColumns: stdOfColumns },
};

export function reduceByLoop(data, mask, [rows, columns], { operation, axis }) {
  const { ofRange, ofColumns } = LOOPS[operation];
  if (axis === null) return [ofRange(data, mask, 0, data.length)];
  if (axis === 0) return ofColumns(data, mask, columns);
  return new Float64Array(rows).map((_, i) => ofRange(data, mask, i * columns, (i + 1) * columns));
}
