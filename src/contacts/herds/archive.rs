//! The members of herds that have ended. A set is kept as the union of two others, so a herd that
//! differs little from an earlier one takes little room, whatever its size.

use crate::model::{Result, fail, memory};

/// One entity, or a union in an [`Archive`]. The lowest bit tells which.
#[derive(Clone, Copy, PartialEq)]
pub struct Set(pub u32);

impl Set {
    /// Stands for a set that is in no archive.
    pub const UNSAVED: Self = Self(u32::MAX);

    pub fn of(entity: u32) -> Self {
        Self(2 * entity)
    }
}

#[derive(Default)]
pub struct Archive {
    unions: Vec<[Set; 2]>,
}

impl Archive {
    /// The union of two sets that share no member.
    pub fn unite(&mut self, halves: [Set; 2]) -> Result<Set> {
        let union = Set(2 * self.unions.len() as u32 + 1);
        if union == Set::UNSAVED {
            fail!(Limit, "the herds are too many to keep; raise tau, or use a window");
        }
        memory::push(&mut self.unions, halves)?;
        Ok(union)
    }

    /// Replaces `members` by those of a set, in no order.
    pub fn unpack(&self, set: Set, members: &mut Vec<u32>) -> Result<()> {
        members.clear();
        memory::push(members, set.0)?;
        // The sets that are still to be unpacked wait behind the members.
        let mut unpacked = 0;
        while let Some(&code) = members.get(unpacked) {
            if code & 1 == 0 {
                members[unpacked] = code / 2;
                unpacked += 1;
            } else {
                let [first, second] = self.unions[code as usize / 2];
                members[unpacked] = first.0;
                memory::push(members, second.0)?;
            }
        }
        Ok(())
    }
}
