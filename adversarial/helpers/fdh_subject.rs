// Makes a subject for `fdh-audit run --command`. Rust 1.82 or later, on Unix.
//
//   mod fdh_subject;
//   fn main() { fdh_subject::serve_static(my_hull, r#"{"name": "my-hull"}"#) }
//
// `Subject` takes a type with methods, `serve_static` a function from points to their hull, and
// `serve_predicate` an orientation test. A point is `[N; 2]`, where N is f64, f32, i32, i64 or (for
// exact numbers) String. docs/subjects.md has the details.
// Part of fdh, under the MIT licence: copy it into your project if you like.
#![allow(dead_code)]

use std::any::Any;
use std::backtrace::Backtrace;
use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Write};
use std::os::fd::AsFd;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;
use std::str::FromStr;
use std::time::{Duration, Instant};

const LONGEST_SILENCE: Duration = Duration::from_millis(20);

/// A number in a reply.
pub trait Written {
    fn text(&self) -> String;
}

/// A type of coordinate.
pub trait Number: Written + Clone + PartialEq + FromStr + 'static {
    /// The profile's `numbers`.
    const NAME: &'static str;

    fn is_coordinate(&self) -> bool {
        true
    }

    /// The number that equals `value`, if there is one.
    fn narrowed(value: f64) -> Option<Self> {
        value.text().parse().ok()
    }

    fn widened(&self) -> f64 {
        self.text().parse().unwrap_or(f64::NAN)
    }
}

macro_rules! written_by_display {
    ($($type:ty),*) => {
        $(impl Written for $type {
            fn text(&self) -> String {
                self.to_string()
            }
        })*
    };
}
written_by_display!(i32, i64, i128, u32, u64, usize, String);

impl Written for f64 {
    fn text(&self) -> String {
        let is_modest = *self == 0.0 || (1e-5..1e16).contains(&self.abs());
        if is_modest { self.to_string() } else { format!("{self:e}") }
    }
}

impl Written for f32 {
    fn text(&self) -> String {
        f64::from(*self).text()
    }
}

macro_rules! numbers {
    ($($type:ty: $name:literal),*) => {
        $(impl Number for $type {
            const NAME: &'static str = $name;

            fn is_coordinate(&self) -> bool {
                self.widened().is_finite()
            }

            fn narrowed(value: f64) -> Option<Self> {
                let number = value as Self;
                (number.widened() == value || $name == "float32").then_some(number)
            }

            fn widened(&self) -> f64 {
                *self as f64
            }
        })*
    };
}
numbers!(f64: "float64", f32: "float32", i32: "int32", i64: "int64");

impl Number for String {
    const NAME: &'static str = "exact";
}

/// What a static hull returns for each vertex: the point, or its index.
pub trait Vertex<N> {
    fn among(self, points: &[[N; 2]]) -> [N; 2];
}

impl<N> Vertex<N> for [N; 2] {
    fn among(self, _: &[[N; 2]]) -> [N; 2] {
        self
    }
}

impl<N> Vertex<N> for (N, N) {
    fn among(self, _: &[[N; 2]]) -> [N; 2] {
        [self.0, self.1]
    }
}

impl<N: Clone> Vertex<N> for usize {
    fn among(self, points: &[[N; 2]]) -> [N; 2] {
        points[self].clone()
    }
}

/// Answers requests on stdin until it closes. `hull_of` gets the stored points, oldest first.
pub fn serve_static<N: Number, V: Vertex<N>, R: IntoIterator<Item = V>>(
    hull_of: impl Fn(&[[N; 2]]) -> R + 'static,
    profile: &str,
) {
    let ring_of: Ring<N> = Rc::new(move |points| {
        hull_of(points).into_iter().map(|vertex| vertex.among(points)).collect()
    });
    let mut subject = Subject::new(Vec::new, Vec::push);
    subject.ring_of = Some(ring_of.clone());
    subject
        .remove(|points: &mut Vec<[N; 2]>, point| {
            let index = points.iter().position(|stored| *stored == point);
            points.remove(index.expect("the point to remove is absent"))
        })
        .vertices(move |points| ring_of(points))
        .serve(profile);
}

/// The same for a function of three points that is positive if they turn counter-clockwise.
pub fn serve_predicate<N: Number, Turn: PartialOrd + From<i8>>(
    orientation: impl Fn([N; 2], [N; 2], [N; 2]) -> Turn + 'static,
    profile: &str,
) {
    let subject = Subject { new_hull: || (), operations: Vec::new(), ring_of: None };
    let answer = move |_: &mut (), p: &[[N; 2]]| {
        let turn = orientation(p[0].clone(), p[1].clone(), p[2].clone());
        let sign = turn.partial_cmp(&Turn::from(0)).expect("the predicate returned NaN");
        (sign as i8).to_string()
    };
    subject.with("orientation", Some(3), answer).serve(profile);
}

type Ring<N> = Rc<dyn Fn(&[[N; 2]]) -> Vec<[N; 2]>>;
type Answer<H, N> = Rc<dyn Fn(&mut H, &[[N; 2]]) -> String>;

/// A hull of type `H`, with a function for each operation that it offers.
///
/// `Subject::new(Mine::new, Mine::insert).remove(Mine::remove).covers(Mine::covers).serve(profile)`
pub struct Subject<H, N> {
    new_hull: fn() -> H,
    /// Each with its count of points; None for the points of a second hull.
    operations: Vec<(&'static str, Option<usize>, Answer<H, N>)>,
    /// The function of a static hull.
    ring_of: Option<Ring<N>>,
}

// operation(the index of each point) -> result [its bound], how the result reads
macro_rules! queries {
    ($($name:ident($($index:tt)*) -> $result:ty $([$($bound:tt)*])?, $text:expr;)*) => {$(
        pub fn $name$(<R: $($bound)*>)?(
            self,
            method: impl Fn(&H $(, queries!(@point $index))*) -> $result + 'static,
        ) -> Self {
            let count = <[usize]>::len(&[$($index),*]);
            self.with(stringify!($name), Some(count), move |hull, _points| {
                $text(method(hull $(, _points[$index].clone())*))
            })
        }
    )*};
    (@point $index:tt) => { [N; 2] };
}

impl<H: 'static, N: Number> Subject<H, N> {
    /// A reset calls `new_hull` again.
    pub fn new<R>(new_hull: fn() -> H, insert: impl Fn(&mut H, [N; 2]) -> R + 'static) -> Self {
        Self { new_hull, operations: Vec::new(), ring_of: None }.update("insert", insert)
    }

    pub fn remove<R>(self, method: impl Fn(&mut H, [N; 2]) -> R + 'static) -> Self {
        self.update("remove", method)
    }

    pub fn discard(self, method: impl Fn(&mut H, [N; 2]) -> bool + 'static) -> Self {
        self.with("discard", Some(1), move |hull, p| truth(method(hull, p[0].clone())))
    }

    /// A reset calls this, and makes no new hull.
    pub fn clear(self, method: impl Fn(&mut H) + 'static) -> Self {
        self.with("reset", Some(0), move |hull, _| {
            method(hull);
            "ok".into()
        })
    }

    queries! {
        len() -> R [Written], number;
        count(0) -> R [Written], number;
        covers(0) -> bool, truth;
        locate(0) -> i32, location;
        vertices() -> R [IntoIterator<Item = [N; 2]>], points;
        extreme(0) -> [N; 2], point;
        tangents(0) -> R [IntoIterator<Item = [N; 2]>], points;
        intersects_line(0 1) -> bool, truth;
        area() -> R [Written], number;
        perimeter() -> R [Written], number;
        nearest(0) -> [N; 2], point;
        distance(0) -> R [Written], number;
        diameter() -> R [Written], number;
        width() -> R [Written], number;
        minimum_rectangle() -> R [IntoIterator<Item = [N; 2]>], points;
    }

    /// For an envelope of lines: the largest kx + m at x, over the stored points (k, m).
    pub fn maximum<R: Written>(self, method: impl Fn(&H, N) -> R + 'static) -> Self {
        self.with("maximum", Some(1), move |hull, p| number(method(hull, p[0][0].clone())))
    }

    pub fn minimum<R: Written>(self, method: impl Fn(&H, N) -> R + 'static) -> Self {
        self.with("minimum", Some(1), move |hull, p| number(method(hull, p[0][0].clone())))
    }

    pub fn line_intersection<W: Written, R: IntoIterator<Item = [W; 2]>>(
        self,
        method: impl Fn(&H, [N; 2], [N; 2]) -> R + 'static,
    ) -> Self {
        self.with("line_intersection", Some(2), move |hull, p| {
            points(method(hull, p[0].clone(), p[1].clone()))
        })
    }

    pub fn intersects(self, method: impl Fn(&H, &H) -> bool + 'static) -> Self {
        self.of_two_hulls("intersects", move |hull, other| truth(method(hull, other)))
    }

    pub fn intersection<W: Written, R: IntoIterator<Item = [W; 2]>>(
        self,
        method: impl Fn(&H, &H) -> R + 'static,
    ) -> Self {
        self.of_two_hulls("intersection", move |hull, other| points(method(hull, other)))
    }

    /// Answers requests on stdin until it closes. `profile` is a JSON object with at least a
    /// "name"; "operations" and "numbers" are filled in unless it has them.
    pub fn serve(self, profile: &str) {
        let mut hull = None;
        answer_requests(|request| self.answer(&mut hull, request, profile))
            .expect("the pipe to the auditor broke");
    }

    fn with(
        mut self,
        name: &'static str,
        count: Option<usize>,
        answer: impl Fn(&mut H, &[[N; 2]]) -> String + 'static,
    ) -> Self {
        self.operations.push((name, count, Rc::new(answer)));
        self
    }

    fn update<R>(self, name: &'static str, method: impl Fn(&mut H, [N; 2]) -> R + 'static) -> Self {
        self.with(name, Some(1), move |hull, p| {
            method(hull, p[0].clone());
            "ok".into()
        })
    }

    fn of_two_hulls(self, name: &'static str, answer: impl Fn(&H, &H) -> String + 'static) -> Self {
        let (new_hull, insert) = (self.new_hull, self.operations[0].2.clone());
        self.with(name, None, move |hull, given| {
            let mut other = new_hull();
            for point in given.chunks(1) {
                insert(&mut other, point);
            }
            answer(hull, &other)
        })
    }

    fn answer(&self, hull: &mut Option<H>, request: &str, profile: &str) -> Result<String, String> {
        if let (Some(fields), Some(ring_of)) = (request.strip_prefix("hulls "), &self.ring_of) {
            return hulls_reply(fields.trim(), ring_of);
        }
        let mut words = request.split_whitespace();
        let name = words.next().unwrap_or("");
        let Some((_, count, answer)) = self.operations.iter().find(|each| each.0 == name) else {
            return match name {
                "hello" => self.full_profile(profile),
                "reset" => {
                    *hull = None;
                    Ok("ok".into())
                }
                _ => Err(format!("the hull has no method for '{name}'")),
            };
        };
        // An envelope is asked at one number, X, which goes on as the point (X, 1).
        let one = matches!(name, "maximum" | "minimum").then_some("1");
        let numbers = words.chain(one).map(parse).collect::<Result<Vec<N>, _>>()?;
        if numbers.len() != 2 * count.unwrap_or(numbers.len() / 2) {
            return Err(format!("the wrong count of numbers for {name}"));
        }
        let given: Vec<_> = numbers.chunks(2).map(|xy| [xy[0].clone(), xy[1].clone()]).collect();
        Ok(answer(hull.get_or_insert_with(self.new_hull), &given))
    }

    fn full_profile(&self, given: &str) -> Result<String, String> {
        let Some(members) = given.trim().strip_prefix('{').filter(|rest| rest.contains('"')) else {
            return Err(r#"the profile must be a JSON object, such as {"name": "x"}"#.into());
        };
        let names = self.operations.iter().map(|each| each.0).filter(|name| *name != "reset");
        let mut defaults = vec![
            ("operations", format!("{:?}", names.collect::<Vec<_>>())),
            ("numbers", format!("{:?}", N::NAME)),
        ];
        if self.ring_of.is_some() {
            defaults.push(("static", "true".into()));
            defaults.extend((N::NAME != "exact").then(|| ("blocks", "true".into())));
        }
        let mut profile = String::from("{");
        for (key, value) in defaults {
            let quoted = format!("{key:?}");
            if !members.split(&quoted).skip(1).any(|rest| rest.trim_start().starts_with(':')) {
                profile += &format!("{quoted}: {value}, ");
            }
        }
        Ok(profile + members)
    }
}

fn hulls_reply<N: Number>(fields: &str, ring_of: &Ring<N>) -> Result<String, String> {
    let (sizes, values) = fields.split_once(' ').ok_or("hulls takes counts and points")?;
    let sizes = unpacked(sizes, u32::from_le_bytes)?;
    let narrowed = |value| N::narrowed(value).ok_or_else(|| format!("{value:e} is no {}", N::NAME));
    let values = unpacked(values, f64::from_le_bytes)?;
    if values.len() as u64 != 2 * sizes.iter().map(|&size| u64::from(size)).sum::<u64>() {
        return Err("the counts of hulls do not fit its points".into());
    }
    let points = values.chunks(2).map(|xy| Ok([narrowed(xy[0])?, narrowed(xy[1])?]));
    let points = points.collect::<Result<Vec<_>, String>>()?;

    let (mut counts, mut coordinates, mut errors) = (Vec::new(), Vec::new(), String::new());
    let (mut numbers, mut first_with, mut rest) = (HashMap::new(), HashMap::new(), &points[..]);
    for size in sizes {
        let set;
        (set, rest) = rest.split_at(size as usize);
        let count = match caught(|| ring_of(set)) {
            Ok(ring) => {
                for value in ring.iter().flatten() {
                    coordinates.extend_from_slice(&value.widened().to_le_bytes());
                }
                ring.len() as i32
            }
            Err(panic) => {
                let next = numbers.len() as i32 + 1;
                -*numbers.entry(panic).or_insert_with_key(|(message, stack)| {
                    let first = *first_with.entry(stack.clone()).or_insert(next);
                    let stack = if first == next { stack.to_string() } else { first.to_string() };
                    errors += &format!("\t{}", error_text(message, &stack));
                    next
                })
            }
        };
        counts.extend_from_slice(&count.to_le_bytes());
    }
    Ok(format!("{} {}{errors}", packed(&counts), packed(&coordinates)))
}

const BASE64: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// The fields of `hulls` are little-endian numbers in base64, or "-" for none.
fn unpacked<T, const LEN: usize>(field: &str, read: fn([u8; LEN]) -> T) -> Result<Vec<T>, String> {
    let mut worth = [64; 256];
    for (value, &digit) in BASE64.iter().enumerate() {
        worth[digit as usize] = value as u32;
    }
    let (mut bytes, mut bits, mut held) = (Vec::new(), 0, 0);
    for &digit in if field == "-" { "" } else { field.trim_end_matches('=') }.as_bytes() {
        if worth[digit as usize] == 64 {
            return Err("a field of hulls is not base64".into());
        }
        (bits, held) = (bits << 6 | worth[digit as usize], held + 6);
        if held >= 8 {
            held -= 8;
            bytes.push((bits >> held) as u8);
        }
    }
    let values = bytes.chunks(LEN).map(|chunk| chunk.try_into().map(read));
    values.collect::<Result<_, _>>().map_err(|_| "a field of hulls is cut short".into())
}

fn packed(bytes: &[u8]) -> String {
    let (mut field, mut bits, mut held) = (Vec::new(), 0, 0);
    for &byte in bytes {
        (bits, held) = (bits << 8 | byte as usize, held + 8);
        while held >= 6 {
            held -= 6;
            field.push(BASE64[bits >> held & 63]);
        }
    }
    field.extend((held > 0).then(|| BASE64[bits << (6 - held) & 63]));
    field.resize(bytes.len().div_ceil(3) * 4, b'=');
    if bytes.is_empty() { "-".into() } else { String::from_utf8_lossy(&field).into() }
}

thread_local! {
    static LAST_STACK: Cell<Option<Rc<str>>> = const { Cell::new(None) };
    /// By the place of the panic, since reading a stack takes far longer than a hull.
    static STACKS: RefCell<HashMap<String, Rc<str>>> = RefCell::default();
}

/// Also tells stderr, since not every panic can be caught.
fn keep_stack(panic: &panic::PanicHookInfo) {
    let place = panic.location().map(ToString::to_string).unwrap_or_default();
    let heading = format!("thread panicked at {place}:");
    eprintln!("{heading}\n{:.300}", message_of(panic.payload()));
    let stack = STACKS.with_borrow(|stacks| stacks.get(&place).cloned()).unwrap_or_else(|| {
        let whole = Backtrace::force_capture().to_string();
        let within = whole.split("__rust_end_short_backtrace").last().unwrap_or("").lines().skip(1);
        let frames = within.skip_while(|line| line.trim_start().starts_with("at "));
        let frames = frames.take_while(|line| !line.contains("fdh_subject::")).take(80);
        let stack = frames.fold(heading, |stack, line| stack + "\n" + line);
        // A place in the standard library may be reached from several of the hull's.
        if !place.starts_with("/rustc/") && !place.starts_with("library/") {
            STACKS.with_borrow_mut(|stacks| stacks.insert(place, stack.as_str().into()));
        }
        stack.into()
    });
    LAST_STACK.set(Some(stack));
}

fn message_of(cause: &dyn Any) -> &str {
    let text = cause.downcast_ref::<String>().map(String::as_str);
    text.or(cause.downcast_ref::<&str>().copied()).unwrap_or("no message")
}

/// The result, or the message and the stack of a panic.
fn caught<T>(call: impl FnOnce() -> T) -> Result<T, (String, Rc<str>)> {
    panic::catch_unwind(AssertUnwindSafe(call)).map_err(|cause| {
        (format!("panic: {:.1000}", message_of(&*cause)), LAST_STACK.take().unwrap_or_default())
    })
}

/// What follows `error ` in a reply.
fn error_text(message: &str, stack: &str) -> String {
    format!("{message}\x1ffdh-stack\x1f{}", stack.replace('\n', "\x1f")).replace('\t', " ")
}

fn parse<N: Number>(word: &str) -> Result<N, String> {
    let value = word.parse().ok().filter(N::is_coordinate);
    value.ok_or_else(|| format!("cannot read {word} as {}", N::NAME))
}

fn truth(value: bool) -> String {
    value.to_string()
}

fn number(value: impl Written) -> String {
    value.text()
}

fn location(sign: i32) -> String {
    match sign.cmp(&0) {
        Ordering::Greater => "inside".into(),
        Ordering::Equal => "boundary".into(),
        Ordering::Less => "outside".into(),
    }
}

fn point<W: Written>([x, y]: [W; 2]) -> String {
    format!("{} {}", x.text(), y.text())
}

fn points<W: Written>(sequence: impl IntoIterator<Item = [W; 2]>) -> String {
    let texts: Vec<_> = sequence.into_iter().map(point).collect();
    if texts.is_empty() { "none".into() } else { texts.join(" ") }
}

unsafe extern "C" {
    fn dup2(from: i32, to: i32) -> i32;
}

fn answer_requests(mut answer: impl FnMut(&str) -> Result<String, String>) -> io::Result<()> {
    // Whatever the hull prints goes to stderr, so that it cannot pass for a reply.
    let mut replies = BufWriter::new(File::from(io::stdout().as_fd().try_clone_to_owned()?));
    // SAFETY: both descriptors stay open, and no object owns either.
    if unsafe { dup2(2, 1) } < 0 {
        return Err(io::Error::last_os_error());
    }
    panic::set_hook(Box::new(keep_stack));
    let mut requests = BufReader::with_capacity(1 << 16, io::stdin());
    let (mut request, mut flushed_at) = (String::new(), Instant::now());
    while requests.read_line(&mut request)? > 0 {
        let reply = caught(|| answer(&request));
        let reply = reply.unwrap_or_else(|(message, stack)| Err(error_text(&message, &stack)));
        let reply = reply.unwrap_or_else(|complaint| format!("error {complaint}"));
        writeln!(replies, "{}", reply.replace(['\r', '\n'], " "))?;
        // A slow batch is not a hang, and the next block may end the process.
        let is_due = flushed_at.elapsed() > LONGEST_SILENCE || request.starts_with("hulls");
        if is_due || !requests.buffer().contains(&b'\n') {
            replies.flush()?;
            flushed_at = Instant::now();
        }
        request.clear();
    }
    replies.flush()
}
