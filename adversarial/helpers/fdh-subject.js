// Makes a subject for `fdh-audit run --command`. Node 18 or later.
//
//   require("fdh-subject").serve(MyHull, { name: "my-hull" });
//
// `serve` takes a class, `serveStatic` a function from points to their hull, and `servePredicate`
// an orientation test. docs/subjects.md has the details.
// Part of fdh, under the MIT licence: copy it into your project if you like.
"use strict";

const { endianness } = require("node:os");

const LONGEST_SILENCE_MS = 20;
const DEEPEST_STACK = 40;
const ANOTHER_HULL = null;
const ONE_NUMBER = 1 / 2; // of a point

const ok = () => "ok";
const truth = (value) => (value ? "true" : "false");
const number = (value) => (Object.is(value, -0) ? "-0" : value.toString());
const point = ([x, y]) => `${number(x)} ${number(y)}`;
const points = (list) => Array.from(list ?? [], point).join(" ") || "none";

function location(value) {
  if (typeof value === "string") return value;
  if (value > 0) return "inside";
  if (value < 0) return "outside";
  if (value === 0 || value === 0n) return "boundary";
  throw new TypeError(`locate returned ${value}`);
}

function sign(value) {
  if (value > 0) return "1";
  if (value < 0) return "-1";
  if (value === 0 || value === 0n) return "0";
  throw new TypeError(`the predicate returned ${value}`);
}

// operation: [method, how many points it takes, how its result reads]
const OPERATIONS = new Map([
  ["insert", ["insert", 1, ok]],
  ["remove", ["remove", 1, ok]],
  ["discard", ["discard", 1, truth]],
  ["len", ["size", 0, number]],
  ["count", ["count", 1, number]],
  ["covers", ["covers", 1, truth]],
  ["locate", ["locate", 1, location]],
  ["vertices", ["vertices", 0, points]],
  ["extreme", ["extreme", 1, point]],
  ["tangents", ["tangents", 1, points]],
  ["intersects_line", ["intersectsLine", 2, truth]],
  ["line_intersection", ["lineIntersection", 2, points]],
  ["intersects", ["intersects", ANOTHER_HULL, truth]],
  ["intersection", ["intersection", ANOTHER_HULL, points]],
  ["area", ["area", 0, number]],
  ["perimeter", ["perimeter", 0, number]],
  ["nearest", ["nearest", 1, point]],
  ["distance", ["distance", 1, number]],
  ["diameter", ["diameter", 0, number]],
  ["width", ["width", 0, number]],
  ["minimum_rectangle", ["minimumRectangle", 0, points]],
  ["maximum", ["maximum", ONE_NUMBER, number]],
  ["minimum", ["minimum", ONE_NUMBER, number]],
]);
// A class may use these names for something else, so only its own profile can list them.
const LISTED_ONLY = new Set([
  "nearest", "distance", "diameter", "width", "minimum_rectangle", "maximum", "minimum",
]);
const PREDICATE = new Map([["orientation", ["orientation", 3, sign]]]);

function parse(word, numbers) {
  if (numbers === "exact") return word;
  if (numbers === "int64") return BigInt(word);
  const value = Number(word);
  if (!Number.isFinite(value)) throw new RangeError(`cannot read ${word} as a number`);
  return value;
}

const oneLine = (text) => text.replace(/[\t\r\n]/g, " ");
const messageOf = (error) => oneLine(String(error).slice(0, 1000));

// The frames within the hull, without the message, so that errors from one place share them.
function stackOf(error) {
  const frames = String(error?.stack).split("\n").filter((line) => line.startsWith("    at "));
  const end = frames.findIndex((frame) => frame.includes(__filename));
  return oneLine(frames.slice(0, end < 0 ? DEEPEST_STACK : end).join("\x1f"));
}

// What follows `error ` in a reply.
const errorText = (message, stack) => (stack ? `${message}\x1ffdh-stack\x1f${stack}` : message);

// The fields of `hulls` are little-endian numbers in base64, or "-" for none.
function unpacked(field, Type) {
  const bytes = Buffer.from(field === "-" ? "" : field, "base64");
  if ((bytes.toString("base64") || "-") !== field || bytes.length % Type.BYTES_PER_ELEMENT) {
    throw new RangeError("a field of hulls is not whole numbers in base64");
  }
  return new Type(new Uint8Array(littleEndian(bytes, Type)).buffer);
}

function packed(values, Type) {
  return littleEndian(Buffer.from(new Type(values).buffer), Type).toString("base64") || "-";
}

function littleEndian(bytes, Type) {
  if (endianness() === "LE") return bytes;
  return Type === Int32Array ? bytes.swap32() : bytes.swap64();
}

// A class of `staticHull` has this member, and only such a class offers `hulls`.
const IS_STATIC = Symbol("static");

class Responder {
  constructor(Hull, profile, operations) {
    this.Hull = Hull;
    this.operations = operations;
    this.profile = profile;
  }

  reply(request) {
    try {
      const [name, ...words] = request.trim().split(/\s+/);
      return name === "hulls" ? this.hulls(words) : oneLine(this.answer(name, words));
    } catch (error) {
      return `error ${errorText(messageOf(error), stackOf(error))}`;
    }
  }

  hulls(words) {
    if (words.length !== 2) throw new RangeError("hulls takes counts and points");
    const [sizes, values] = [unpacked(words[0], Int32Array), unpacked(words[1], Float64Array)];
    if (sizes.some((size) => size < 0) || values.length !== 2 * sizes.reduce((a, b) => a + b, 0)) {
      throw new RangeError("the counts of hulls do not fit its points");
    }
    const read = this.profile.numbers === "int64" ? BigInt : Number;
    const double = (value) => (typeof value === "number" ? value : Number(value.toString()));
    const [counts, coordinates, errors] = [[], [], new Map()];
    const [texts, firstWith] = [[], new Map()]; // a stack is told once, and then by number
    const write = ([x, y]) => coordinates.push(double(x), double(y));
    let end = 0;
    for (const size of sizes) {
      const [start, written] = [end, coordinates.length];
      end += 2 * size;
      try {
        const hull = (this.spare = this.emptied(this.spare ?? new this.Hull()));
        for (let i = start; i < end; i += 2) hull.insert([read(values[i]), read(values[i + 1])]);
        for (const vertex of hull.vertices() ?? []) write(vertex);
        counts.push((coordinates.length - written) / 2);
      } catch (error) {
        coordinates.length = written;
        const [message, stack] = [messageOf(error), stackOf(error)];
        const text = errorText(message, stack);
        if (!errors.has(text)) {
          errors.set(text, texts.push(errorText(message, firstWith.get(stack) ?? stack)));
          if (!firstWith.has(stack)) firstWith.set(stack, texts.length);
        }
        counts.push(-errors.get(text));
      }
    }
    const fields = `${packed(counts, Int32Array)} ${packed(coordinates, Float64Array)}`;
    return [fields, ...texts].join("\t");
  }

  emptied(hull) {
    if (typeof hull.clear !== "function") return new this.Hull();
    hull.clear();
    return hull;
  }

  answer(name, words) {
    this.hull ??= new this.Hull();
    if (name === "hello") {
      const isListed = (each) => !LISTED_ONLY.has(each) && this.offers(each);
      const operations = [...this.operations.keys()].filter(isListed);
      const inDigits = (_, value) => (typeof value === "bigint" ? value.toString() : value);
      const blocks = (this.Hull[IS_STATIC] && this.profile.numbers !== "exact") || undefined;
      const defaults = { name: this.Hull.name, operations, blocks };
      return JSON.stringify({ ...defaults, ...this.profile }, inDigits);
    }
    if (name === "reset") {
      this.hull = this.emptied(this.hull);
      return "ok";
    }
    if (!this.offers(name)) throw new TypeError(`the hull has no method for '${name}'`);
    const [method, count, text] = this.operations.get(name);
    if (count === ANOTHER_HULL ? words.length % 2 : words.length !== 2 * count) {
      throw new RangeError(`the wrong count of numbers for ${name}`);
    }
    const given = [];
    for (let i = 0; i < words.length; i += 2) {
      given.push(words.slice(i, i + 2).map((word) => parse(word, this.profile.numbers)));
    }
    const member = this.hull[method];
    if (typeof member !== "function") return text(member);
    if (count === ANOTHER_HULL) return text(member.call(this.hull, this.filled(given)));
    return text(member.apply(this.hull, count === ONE_NUMBER ? given[0] : given));
  }

  // What takes no argument may be a getter, as `size` is on a Set.
  offers(name) {
    const [method, count] = this.operations.get(name) ?? [];
    if (!method) return false;
    return count === 0 ? method in this.hull : typeof this.hull[method] === "function";
  }

  filled(given) {
    const other = new this.Hull();
    for (const each of given) other.insert(each);
    return other;
  }
}

function answerRequests(responder) {
  // Whatever the hull prints goes to stderr, so that it cannot pass for a reply.
  const write = process.stdout.write.bind(process.stdout);
  process.stdout._handle?.setBlocking?.(true); // or a long reply would wait for the next one
  process.stdout.write = process.stderr.write.bind(process.stderr);

  function respond(requests) {
    let replies = "";
    let flushedAt = performance.now();
    for (const request of requests) {
      replies += `${responder.reply(request)}\n`;
      // A slow batch is not a hang, and the next block may end the process.
      if (performance.now() - flushedAt > LONGEST_SILENCE_MS || request.startsWith("hulls")) {
        write(replies);
        [replies, flushedAt] = ["", performance.now()];
      }
    }
    if (replies) write(replies);
  }

  let unfinished = "";
  process.stdin.setEncoding("utf8");
  process.stdin.on("data", (block) => {
    const requests = block.split("\n");
    requests[0] = unfinished + requests[0];
    unfinished = requests.pop();
    respond(requests);
  });
  process.stdin.on("end", () => respond(unfinished ? [unfinished] : []));
}

/**
 * Answers requests on stdin until it closes. `profile` holds the keys of the subject's profile;
 * `name` and `operations` are filled in from the class unless it has them.
 */
exports.serve = function serve(Hull, profile = {}) {
  answerRequests(new Responder(Hull, profile, OPERATIONS));
};

/** A class for `serve` that hands `hullOf` the stored points, oldest first. It can be extended. */
exports.staticHull = function staticHull(hullOf) {
  return class {
    static [IS_STATIC] = true;
    #points = [];

    insert(point) {
      this.#points.push(point);
    }

    remove([x, y]) {
      const index = this.#points.findIndex((point) => point[0] === x && point[1] === y);
      if (index < 0) throw new RangeError("the point to remove is absent");
      this.#points.splice(index, 1);
    }

    vertices() {
      // Copies, since a library may sort or change what it is given.
      const ring = hullOf(this.#points.map(([x, y]) => [x, y])) ?? [];
      return Array.from(ring, (each) => (typeof each === "number" ? this.#points[each] : each));
    }
  };
};

/** As `serve`, for a function from an array of points to the vertices, or to their indices. */
exports.serveStatic = function serveStatic(hullOf, profile = {}) {
  const name = hullOf.name || "static";
  exports.serve(exports.staticHull(hullOf), { name, static: true, ...profile });
};

/** As `serve`, for a function of three points that is positive if they turn counter-clockwise. */
exports.servePredicate = function servePredicate(orientation, profile = {}) {
  class Predicate {
    orientation = orientation;
  }
  const name = orientation.name || "predicate";
  answerRequests(new Responder(Predicate, { name, ...profile }, PREDICATE));
};
