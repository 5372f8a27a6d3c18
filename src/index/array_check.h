#pragma once

#include "index/stored_index.h"

namespace exsa {

/// Proves the suffix array, the LCP array, the branches and the prefix table right for the text, by
/// an argument that shares nothing with construction. Throws IndexError at the first fault.
///
/// The suffixes that start with a letter c are first those that end after it, in text order, and
/// then c followed by each suffix that c precedes, in the order of those. Their LCP is one more
/// than the least value between the two shorter suffixes, and their branch is that of the
/// last rank with this value. By induction on length only the true
/// arrays satisfy these rules, and one scan with a cursor for each letter tests them.
///
/// I/O:    Three reads of the suffix array, two of the LCP array, and 14 bytes of scratch traffic
///         for each suffix. The prefix table adds a sort of two 16-byte items for each slot.
/// Memory: All that the budget has left.
void check_arrays(const StoredIndex& index, Workspace& workspace, const Progress& progress);

}  // namespace exsa
