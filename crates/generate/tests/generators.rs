//! Each generator keeps its scheme's rules, and refuses what it cannot make.

use coverkit_generate::Generator;
use coverkit_matrix::Matrix;
use coverkit_search::Problem;

fn named(kind: &str, fields: &str) -> Generator {
    toml::from_str(&format!("kind = '{kind}'\n{}", fields.replace(", ", "\n"))).unwrap()
}

fn shape(matrix: &Matrix) -> (usize, usize, usize) {
    (matrix.rows(), matrix.columns(), matrix.nonzeros())
}

#[test]
fn al_sultans_problems_are_15_percent_dense_with_costs_to_10() {
    for seed in 0..50 {
        let matrix = named("alsultan", "rows = 20, columns = 30").matrix(seed).unwrap();
        assert_eq!(shape(&matrix), (20, 30, 90));
        assert!(matrix.is_feasible() && matrix.costs().iter().all(|cost| (1..=10).contains(cost)));
    }
}

#[test]
fn balas_and_hos_rules_hold_at_any_density() {
    for (seed, density) in (0..60).zip([0.0, 0.1, 1.0].into_iter().cycle()) {
        let fields = format!("rows = 30, columns = 40, density = {density:?}, max_demand = 3");
        let matrix = named("balas-ho", &fields).matrix(seed).unwrap();
        assert!(matrix.by_row().iter().all(|columns| columns.len() >= 2));
        assert!(matrix.by_column().iter().all(|rows| !rows.is_empty()));
        assert!(matrix.costs().is_sorted() && matrix.is_multicover() && matrix.is_feasible());
        assert!(density == 0.0 || matrix.density() == density);
    }
}

#[test]
fn classes_have_or_librarys_shapes() {
    let class = |name: &str| named("or-library", &format!("class = '{name}'")).matrix(1).unwrap();
    assert_eq!(shape(&class("6")), (200, 1000, 10_000));
    assert_eq!(shape(&class("NRG")), (1000, 10_000, 200_000));
    assert!(class("e").is_unicost() && !class("a").is_unicost());
}

#[test]
fn a_railway_has_exactly_its_nonzeros() {
    for (rows, columns, length) in [(500, 20_001, 10), (10, 10, 10), (13, 20, 9), (1, 1, 1)] {
        let fields = format!("rows = {rows}, columns = {columns}, rows_per_column = {length}");
        let matrix = named("railway", &fields).matrix(3).unwrap();
        assert_eq!(shape(&matrix), (rows, columns, columns * length));
        assert!(matrix.is_feasible());
    }
}

#[test]
fn the_seed_decides_the_problem() {
    let covering = named("or-library", "class = '4'");
    assert_eq!(covering.matrix(1), covering.matrix(1));
    assert_ne!(covering.matrix(1), covering.matrix(2));
    let uniform = named("uniform-vectors", "items = 40, dims = 3");
    let vectors = uniform.vectors(1).unwrap();
    assert_eq!((vectors.items(), vectors.dims(), vectors.decimals()), (40, 3, 3));
    assert!((0..40).flat_map(|item| vectors.item(item)).all(|it| (0..=100_000_000).contains(it)));
    assert_ne!(uniform.vectors(2), Ok(vectors));
    assert_eq!(toml::from_str(&toml::to_string(&uniform).unwrap()), Ok(uniform));
}

#[test]
fn refusals_name_the_parameter() {
    let refusal = |kind, fields| named(kind, fields).matrix(1).unwrap_err().to_string();
    assert_eq!(
        refusal("alsultan", "rows = 0, columns = 5"),
        "`rows` must be from 1 to 20000000, not 0"
    );
    assert_eq!(
        refusal("balas-ho", "rows = 5, columns = 5, density = nan"),
        "`density` must be from 0 to 1, not NaN"
    );
    assert!(refusal("balas-ho", "rows = 9000000, columns = 9000000").contains("rows * columns"));
    assert!(refusal("railway", "rows = 50, columns = 20").starts_with("`columns`"));
    assert!(refusal("uniform-vectors", "items = 5, dims = 2").contains("covering"));
    assert!(named("uniform-vectors", "items = 4000000000, dims = 2").vectors(1).is_err());
}
