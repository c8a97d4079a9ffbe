// No hull: each function answers from its arguments, so that a test sees what the helper passed.
mod fdh_subject;

use fdh_subject::{Number, Subject, serve_predicate, serve_static};
use std::{thread::sleep, time::Duration};

type Point = [f64; 2];

fn store<N: Number>() -> Subject<Vec<[N; 2]>, N> {
    Subject::new(Vec::new, Vec::push).vertices(Vec::clone)
}

fn remove(_: &mut Vec<Point>, [x, _]: Point) {
    match x as i32 {
        1 => panic!("two\nlines"),
        2 => std::panic::panic_any(2),
        3 => println!("chatter"),
        4 => sleep(Duration::from_millis(50)),
        5 => sleep(Duration::from_secs(3600)),
        _ => {}
    }
}

fn echo() -> Subject<Vec<Point>, f64> {
    store()
        .remove(remove)
        .clear(|points| *points = vec![[7.0, 7.0]])
        .discard(|_, [x, _]| x > 0.0)
        .len(Vec::len)
        .count(|_, [_, y]| y as usize)
        .covers(|_, [x, y]| x < y)
        .locate(|_, [x, _]| x as i32)
        .extreme(|_, [x, y]| [y, x])
        .tangents(|_, p| if p[0] > 0.0 { vec![p, p] } else { vec![] })
        .intersects_line(|_, a, b| a[0] < b[0])
        .line_intersection(|_, a, b| [b, a])
        .intersects(|_, other| other.len() == 3)
        .intersection(|_, other| other.clone())
        .area(|_| 0.25_f64)
        .perimeter(|_| 1.5_f32)
}

fn sorted(points: &[Point]) -> Vec<Point> {
    let mut points = points.to_vec();
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    points
}

// Fails by its first point, each way from a line of its own. Otherwise it reverses the points.
fn moody<N: Number>(p: &[[N; 2]]) -> Vec<[N; 2]> {
    match p.first().map(|first| first[0].text()).as_deref() {
        Some("1") => panic!("a\ttab {}", p.len()),
        Some("2") => panic!("another"),
        Some("3") => std::process::exit(3),
        _ => p.iter().rev().cloned().collect(),
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let profile = &arguments[2];
    match arguments[1].as_str() {
        "float64" => store::<f64>().serve(profile),
        "float32" => store::<f32>().serve(profile),
        "int32" => store::<i32>().serve(profile),
        "int64" => store::<i64>().serve(profile),
        "exact" => store::<String>().serve(profile),
        "measures" => store::<f64>()
            .nearest(|_, [x, y]| [y, x])
            .distance(|_, [x, _]| x)
            .diameter(|_| 2.5_f64)
            .width(|_| 0.5_f64)
            .minimum_rectangle(Vec::clone)
            .serve(profile),
        "lines" => store::<i64>()
            .maximum(|points, x| points[0][0] * x + points[0][1])
            .minimum(|_, x| -x)
            .serve(profile),
        "sorted" => serve_static(sorted, profile),
        "static-float64" => serve_static(moody::<f64>, profile),
        "static-float32" => serve_static(moody::<f32>, profile),
        "static-int32" => serve_static(moody::<i32>, profile),
        "static-exact" => serve_static(moody::<String>, profile),
        "indices" => serve_static(|points: &[[i64; 2]]| [points.len() - 1, 0], profile),
        "predicate" => serve_predicate(|a: Point, b, c| (a[0] - b[1]) / c[0], profile),
        _ => echo().serve(profile),
    }
}
