//! Placing the steps of a proof in rows.
//!
//! A proof is nearly a tree, so two passes in linear time do what a general graph layout would. Each step goes in the
//! row just above its first use; then, from the conclusion up, each row is spread about the steps that use it.

/// The left edge and the row of each node, given their widths and their parents, which come before them.
pub fn place(widths: &[f64], parents: &[Vec<usize>], gap: f64) -> Vec<(f64, usize)> {
    let mut heights = vec![0; widths.len()];
    for node in (0..widths.len()).rev() {
        for &parent in &parents[node] {
            heights[parent] = heights[parent].max(heights[node] + 1);
        }
    }
    let top = heights.iter().copied().max().unwrap_or(0);
    let mut rows = vec![Vec::new(); top + 1];
    heights.iter().enumerate().for_each(|(node, &height)| rows[height].push(node));

    // Where the users of each node would have its middle: the sum, and their number.
    let mut wishes = vec![(0.0, 0.0); widths.len()];
    let mut lefts = vec![0.0; widths.len()];
    for row in &mut rows {
        let wish = |node: usize| wishes[node].0 / f64::max(wishes[node].1, 1.0);
        row.sort_by(|&a, &b| wish(a).total_cmp(&wish(b)));
        // Neighbours that would overlap become one block, which moves to the mean of their wishes.
        let mut blocks: Vec<(f64, f64, usize)> = Vec::new();
        for &node in row.iter() {
            let (mut left, mut width, mut count) = (wish(node) - widths[node] / 2.0, widths[node] + gap, 1);
            while let Some(before) = blocks.pop_if(|block| block.0 + block.1 > left) {
                left = (before.0 * before.2 as f64 + (left - before.1) * count as f64) / (before.2 + count) as f64;
                (width, count) = (width + before.1, count + before.2);
            }
            blocks.push((left, width, count));
        }
        let mut nodes = row.iter();
        for (mut left, _, count) in blocks {
            for &node in nodes.by_ref().take(count) {
                lefts[node] = left;
                left += widths[node] + gap;
            }
        }
        for &node in row.iter() {
            let mut left = lefts[node]
                + (widths[node] + gap - parents[node].iter().map(|&parent| widths[parent] + gap).sum::<f64>()) / 2.0;
            for &parent in &parents[node] {
                wishes[parent] = (wishes[parent].0 + left + widths[parent] / 2.0, wishes[parent].1 + 1.0);
                left += widths[parent] + gap;
            }
        }
    }
    let leftmost = lefts.iter().copied().fold(f64::INFINITY, f64::min);
    lefts.into_iter().zip(heights).map(|(left, height)| (left - leftmost, top - height)).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn parents_are_above_and_nothing_overlaps() {
        let mut random = fastrand::Rng::with_seed(1);
        let widths: Vec<f64> = (0..200).map(|_| random.u32(20..300).into()).collect();
        let parents: Vec<Vec<usize>> =
            (0..200).map(|node| (0..node.min(random.usize(0..3))).map(|_| random.usize(0..node)).collect()).collect();
        let places = super::place(&widths, &parents, 10.0);
        for (node, &(left, row)) in places.iter().enumerate() {
            assert!(parents[node].iter().all(|&parent| places[parent].1 < row));
            let is_clear = |other: usize| {
                places[other].1 != row
                    || places[other].0 + widths[other] < left
                    || left + widths[node] < places[other].0
            };
            assert!((0..node).all(is_clear));
        }
    }
}
