// No hull: each method answers from its arguments, so that a test sees what the helper passed.
const { serve, servePredicate, serveStatic } = require("fdh-subject");

const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

class Store {
  points = [];
  insert = (point) => this.points.push(point);
  vertices = () => this.points;
}

class Echo extends Store {
  remove([x]) {
    if (x === 1) throw new Error("two\nlines");
    if (x === 2) throw 2;
    if (x === 3) console.log("chatter");
    if (x === 4) sleep(50);
    if (x === 5) sleep(3_600_000);
  }
  get size() {
    return this.points.length;
  }
  clear = () => (this.points = [[7, 7]]);
  discard = ([x]) => x > 0;
  count = ([, y]) => y;
  covers = ([x, y]) => x < y;
  locate = ([x]) => x;
  extreme = ([x, y]) => [y, x];
  tangents = (point) => (point[0] > 0 ? [point, point] : null);
  intersectsLine = (a, b) => a[0] < b[0];
  lineIntersection = (a, b) => [b, a];
  intersects = (other) => other.size === 3;
  intersection = (other) => other.points;
  area = () => 0.25;
  perimeter = () => 1.5;
}

class Measures extends Store {
  nearest = ([x, y]) => [y, x];
  distance = ([x]) => x;
  diameter = () => 2.5;
  width = 0.5;
  minimumRectangle = () => this.points;
}

class Lines extends Store {
  maximum = (x) => this.points[0][0] * x + this.points[0][1];
  minimum = (x) => -x;
}

// Fails by its first point, each way from a line of its own. Otherwise it reverses the points.
function moody(p) {
  if (p[0]?.[0] === 1) throw new Error(`a\ttab ${p.length}`);
  if (p[0]?.[0] === 2) throw new Error("another");
  if (p[0]?.[0] === 3) process.kill(process.pid, "SIGKILL");
  return p.reverse();
}

const [kind, text] = process.argv.slice(2);
const profile = JSON.parse(text);
if (kind === "echo") serve(Echo, profile);
else if (kind === "measures") serve(Measures, profile);
else if (kind === "lines") serve(Lines, { numbers: "int64", ...profile });
else if (kind === "sorted") serveStatic((points) => points.sort((a, b) => a[0] - b[0]), profile);
else if (kind === "indices") serveStatic((p) => [p.length - 1, 0], { numbers: "int64", ...profile });
else if (kind.startsWith("static-")) serveStatic(moody, { numbers: kind.slice(7), ...profile });
else if (kind === "predicate") servePredicate((a, b, c) => (a[0] - b[1]) / c[0], profile);
else serve(Store, { numbers: kind, ...profile });
