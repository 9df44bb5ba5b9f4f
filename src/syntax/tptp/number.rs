//! One spelling for each number. Numbers with different names are taken to be unequal, so `1.0` and `1.00` must get one
//! name.

/// The spelling of a number. Integers, rationals and reals stay apart, as in TPTP: `1`, `1/1` and `1.0`. `None` if the
/// number is out of range or divides by zero.
pub fn canonical(spelling: &str) -> Option<String> {
    /// A real with more digits before its point is written with an exponent.
    const MOST_WHOLE_DIGITS: usize = 20;
    let sign = if spelling.starts_with('-') { "-" } else { "" };
    let unsigned = spelling.trim_start_matches(['+', '-']);
    if let Some((top, bottom)) = unsigned.split_once('/') {
        let top: u128 = top.parse().ok()?;
        let bottom: u128 = bottom.parse().ok().filter(|&bottom| bottom > 0)?;
        let divisor = greatest_common_divisor(bottom, top);
        return Some(format!("{}{}/{}", if top == 0 { "" } else { sign }, top / divisor, bottom / divisor));
    }
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let all = format!("{whole}{fraction}");
    let digits = all.trim_start_matches('0');
    let is_integer = whole.len() == unsigned.len();
    if digits.is_empty() {
        return Some(if is_integer { "0" } else { "0.0" }.into());
    } else if is_integer {
        return Some(format!("{sign}{digits}"));
    }
    // The number of digits before the point.
    let point = i64::from(exponent.parse::<i32>().ok()?) + digits.len() as i64 - fraction.len() as i64;
    let digits = digits.trim_end_matches('0');
    Some(match usize::try_from(point) {
        Ok(0) => format!("{sign}0.{digits}"),
        Ok(point @ ..=MOST_WHOLE_DIGITS) if point >= digits.len() => format!("{sign}{digits:0<point$}.0"),
        Ok(point @ ..=MOST_WHOLE_DIGITS) => format!("{sign}{}.{}", &digits[..point], &digits[point..]),
        _ => format!("{sign}0.{digits}e{point}"),
    })
}

fn greatest_common_divisor(mut a: u128, mut b: u128) -> u128 {
    while b > 0 {
        (a, b) = (b, a % b);
    }
    a
}
