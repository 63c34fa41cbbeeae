//! The finite field of a small order.

/// The prime of which `q` is a power, if there is one.
fn characteristic(q: u32) -> Option<u32> {
    let prime = (2..=q).find(|&divisor| q.is_multiple_of(divisor))?;
    (prime.pow(q.ilog(prime)) == q).then_some(prime)
}

pub(crate) fn is_prime_power(q: u32) -> bool {
    characteristic(q).is_some()
}

/// GF(q). An element is a polynomial over the prime field, written as digits in base `prime`.
pub(crate) struct Field {
    pub(crate) q: u32,
    pub(crate) prime: u32,
    /// The powers of a primitive element.
    powers: Vec<u32>,
    logarithms: Vec<u32>,
}

impl Field {
    /// The field of order `q`, if there is one.
    pub(crate) fn new(q: u32) -> Option<Self> {
        let prime = characteristic(q)?;
        let mut field = Self { q, prime, powers: Vec::new(), logarithms: vec![0; q as usize] };
        // Try each value for x^degree until the powers of x run through all nonzero elements.
        field.powers = (1..q).filter(|tail| tail % prime != 0).find_map(|tail| {
            let times_x = |&a: &u32| {
                let next = (0..a * prime / q).fold(a * prime % q, |sum, _| field.add(sum, tail));
                (next != 1).then_some(next)
            };
            let powers: Vec<u32> = std::iter::successors(Some(1), times_x).collect();
            (powers.len() as u32 == q - 1).then_some(powers)
        })?;
        for (exponent, &power) in (0..).zip(&field.powers) {
            field.logarithms[power as usize] = exponent;
        }
        Some(field)
    }

    /// Adds digit by digit, so it also adds vectors that are written in base `q`.
    pub(crate) fn add(&self, mut a: u32, mut b: u32) -> u32 {
        if self.prime == 2 {
            return a ^ b;
        }
        let (mut sum, mut place) = (0, 1);
        while a > 0 || b > 0 {
            sum += (a + b) % self.prime * place;
            (a, b, place) = (a / self.prime, b / self.prime, place * self.prime);
        }
        sum
    }

    /// An element whose powers are all but zero.
    pub(crate) fn root(&self) -> u32 {
        self.powers[1 % self.powers.len()]
    }

    pub(crate) fn mul(&self, a: u32, b: u32) -> u32 {
        if a == 0 || b == 0 {
            return 0;
        }
        let exponent = self.logarithms[a as usize] + self.logarithms[b as usize];
        self.powers[(exponent % (self.q - 1)) as usize]
    }

    /// `a` to a power of at least one.
    pub(crate) fn pow(&self, a: u32, exponent: u32) -> u32 {
        if a == 0 {
            return 0;
        }
        self.powers[(self.logarithms[a as usize] * exponent % (self.q - 1)) as usize]
    }

    /// The inverse of a nonzero element.
    pub(crate) fn inverse(&self, a: u32) -> u32 {
        self.pow(a, 2 * self.q - 3)
    }

    /// A vector, written in base `q`, times a scalar.
    pub(crate) fn scale(&self, mut vector: u32, scalar: u32) -> u32 {
        let (mut scaled, mut place) = (0, 1);
        while vector > 0 {
            scaled += self.mul(vector % self.q, scalar) * place;
            (vector, place) = (vector / self.q, place * self.q);
        }
        scaled
    }

    /// The image of every vector under the matrix with these rows.
    pub(crate) fn images(&self, rows: &[u32]) -> Vec<u32> {
        let mut images = vec![0];
        for &row in rows {
            let lower = images.len();
            for multiple in (1..self.q).map(|scalar| self.scale(row, scalar)) {
                (0..lower).for_each(|at| images.push(self.add(images[at], multiple)));
            }
        }
        images
    }

    /// The projective point of a nonzero vector. Points are numbered by their vector whose
    /// leading coordinate is 1, in ascending order.
    pub(crate) fn point(&self, vector: u32) -> u32 {
        let place = self.q.pow(vector.ilog(self.q));
        self.scale(vector, self.inverse(vector / place)) - place + (place - 1) / (self.q - 1)
    }

    /// The vectors that number the points of the projective space on this many coordinates.
    pub(crate) fn point_vectors(&self, coordinates: u32) -> impl Iterator<Item = u32> {
        (0..coordinates).flat_map(|leading| self.q.pow(leading)..2 * self.q.pow(leading))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_field_laws_hold() {
        let fields: Vec<Field> = (0..=32).filter_map(Field::new).collect();
        assert_eq!(fields.len(), 18);
        for field in fields {
            for (a, b) in (1..field.q).flat_map(|a| (0..field.q).map(move |b| (a, b))) {
                assert_eq!(field.mul(a, field.inverse(a)), 1);
                for c in 0..field.q {
                    let sum = field.add(field.mul(a, b), field.mul(a, c));
                    assert_eq!(field.mul(a, field.add(b, c)), sum, "GF({})", field.q);
                }
            }
        }
    }
}
