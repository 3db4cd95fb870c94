
// Reads the map at a place: its cells as `apply` reads them, and the way between degrees and the grid.

// The form is described in cells.rs.
async function unpack({ geotransform, size: [cols, rows], step, packed }) {
  const deflated = new Blob([Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0))]);
  const inflated = deflated.stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(inflated).arrayBuffer());
  const values = new Float64Array(cols * rows);
  let above = new Float64Array(cols + 1);
  let next = 0;
  for (let row = 0; row < rows; row++) {
    const own = new Float64Array(cols + 1);
    for (let col = 0; col < cols; col++) {
      let code = 0;
      for (let weight = 1, byte = 128; byte >= 128; weight *= 128) {
        byte = bytes[next++];
        code += (byte % 128) * weight;
      }
      const miss = code % 2 ? (code - 1) / 2 : -code / 2;
      own[col + 1] = code ? own[col] + above[col + 1] - above[col] + miss : own[col];
      values[row * cols + col] = code ? own[col + 1] * step : NaN;
    }
    above = own;
  }
  return { geotransform, cols, rows, values };
}

function cellAt({ geotransform: [west, width, , north, , height] }, [x, y]) {
  return [(x - west) / width, (y - north) / height];
}

function cellValue({ cols, rows, values }, col, row) {
  return col >= 0 && col < cols && row >= 0 && row < rows ? values[Math.floor(row) * cols + Math.floor(col)] : NaN;
}

// A place on an edge takes whichever cell has a value.
function nearest(cells, at) {
  const [col, row] = cellAt(cells, at);
  const sides = [[1e-6, 1e-6], [-1e-6, 1e-6], [1e-6, -1e-6], [-1e-6, -1e-6]];
  return sides.map(([right, down]) => cellValue(cells, col + right, row + down)).find(Number.isFinite) ?? NaN;
}

function bilinear(cells, at) {
  if (Number.isNaN(nearest(cells, at))) return NaN;
  const [x, y] = cellAt(cells, at).map((edge) => edge - 0.5);
  let sum = 0;
  let total = 0;
  for (const col of [Math.floor(x), Math.floor(x) + 1]) {
    for (const row of [Math.floor(y), Math.floor(y) + 1]) {
      const value = cellValue(cells, col, row);
      if (Number.isNaN(value)) continue;
      const weight = (1 - Math.abs(x - col)) * (1 - Math.abs(y - row));
      sum += weight * value;
      total += weight;
    }
  }
  return sum / total;
}

const RADIANS = Math.PI / 180;
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const less = (a, b) => a.map((part, axis) => part - b[axis]);

// Unlike degrees, directions from the Earth's centre are smooth at the poles and the date line.
function direction([lon, lat]) {
  const across = Math.cos(lat * RADIANS);
  return [across * Math.cos(lon * RADIANS), across * Math.sin(lon * RADIANS), Math.sin(lat * RADIANS)];
}

// Interpolates the nodes by Lagrange's cubics, and inverts that by Gauss and Newton's method.
function latticeGlobe({ edges: [west, south, east, north], nodes }) {
  const side = Math.round(Math.sqrt(nodes.length));
  const directions = nodes.map((node) => direction(node ?? [NaN, NaN]));
  const steps = [(east - west) / (side - 1), (north - south) / (side - 1)];

  function weights(place) {
    const first = Math.min(Math.max(Math.floor(place) - 1, 0), side - 4);
    const own = [0, 1, 2, 3];
    const weight = (node) => own.reduce((all, other) => (other === node ? all : (all * (place - first - other)) / (node - other)), 1);
    return own.map((node) => [first + node, weight(node)]);
  }

  function interpolated(u, v) {
    const sum = [0, 0, 0];
    for (const [row, down] of weights(v)) {
      for (const [col, across] of weights(u)) {
        for (const axis of [0, 1, 2]) sum[axis] += across * down * directions[row * side + col][axis];
      }
    }
    return sum.map((part) => part / Math.hypot(...sum));
  }

  function toDegrees([x, y]) {
    const [a, b, c] = interpolated((x - west) / steps[0], (y - south) / steps[1]);
    return [Math.atan2(b, a) / RADIANS, Math.atan2(c, Math.hypot(a, b)) / RADIANS];
  }

  function fromDegrees(degrees) {
    const target = direction(degrees);
    const away = directions.map((node) => (Number.isNaN(node[0]) ? Infinity : Math.hypot(...less(node, target))));
    const start = away.indexOf(Math.min(...away));
    let u = start % side;
    let v = Math.floor(start / side);
    for (let round = 0; round < 12 && Number.isFinite(u + v); round++) {
      const here = interpolated(u, v);
      const miss = less(target, here);
      const [a, b] = [interpolated(u + 0.01, v), interpolated(u, v + 0.01)].map((near) => less(near, here));
      const determinant = 100 * (dot(a, a) * dot(b, b) - dot(a, b) ** 2);
      u += (dot(b, b) * dot(a, miss) - dot(a, b) * dot(b, miss)) / determinant;
      v += (dot(a, a) * dot(b, miss) - dot(a, b) * dot(a, miss)) / determinant;
    }
    const isFound = Number.isFinite(u + v) && Math.hypot(...less(target, interpolated(u, v))) < 1e-9;
    return isFound ? [west + u * steps[0], south + v * steps[1]] : [NaN, NaN];
  }

  return { toDegrees, fromDegrees };
}

function globeOf({ globe, view }) {
  if (globe.kind === "lattice") return latticeGlobe(globe);
  if (globe.kind === "plain") return { toDegrees: (at) => at, fromDegrees: (at) => at };
  const near = ([lon, lat], middle) => [lon + 360 * Math.round((middle - lon) / 360), lat];
  return { toDegrees: (at) => near(at, 0), fromDegrees: (at) => near(at, (view[0] + view[2]) / 2) };
}

// As in -89.5, 89,5 W or 89°30'15"W; NaN for anything else. `sides` are the letters below and above zero.
function parseCoordinate(text, sides) {
  const plain = text.trim().toUpperCase().replace("−", "-").replace(",", ".");
  if (!sides) return plain ? Number(plain) : NaN;
  const part = "(?:[°º'′:\\s]+(\\d+\\.?\\d*))?";
  const found = plain.match(`^([-+${sides}]?)\\s*(\\d*\\.?\\d+)${part}${part}[°º'′"″\\s]*([${sides}]?)$`);
  if (!found) return NaN;
  const [, before, degrees, minutes = 0, seconds = 0, after] = found;
  if ((before && after) || minutes >= 60 || seconds >= 60 || (found[3] && degrees.includes("."))) return NaN;
  const sign = ["-", sides[0]].includes(before + after) ? -1 : 1;
  return sign * (+degrees + minutes / 60 + seconds / 3600);
}

function shownValue(value) {
  const size = Math.abs(value);
  return size >= 1000 ? value.toFixed(0) : size >= 0.001 || size === 0 ? value.toFixed(size >= 10 ? 2 : 4) : value.toPrecision(3);
}
