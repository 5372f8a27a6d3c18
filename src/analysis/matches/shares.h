#pragma once

#include "extmem/memory_share.h"

/// How the search for matches divides its memory, in the order of its steps. Each is a share of
/// what is free when its step starts.
namespace exsa::match_shares {

/// The two sorts that find the left-diverse clusters. Their scan's threads have the rest.
inline constexpr MemoryShare kFirstSuffixes{5, 8};
inline constexpr MemoryShare kDiverseClusters{1, 8};

/// The threads of a scan for clusters, with their tables of genomes.
inline constexpr MemoryShare kScanThreads{3, 4};
/// The queues of questions and answers about preceding letters, which last until the replay ends.
inline constexpr MemoryShare kLetterQueues{1, 8};
/// The segments of the text that answer them, once the scan is over.
inline constexpr MemoryShare kTextSegments{5, 8};

/// The sort of the rows.
inline constexpr MemoryShare kRows{1, 4};
/// The sort of the matches that wait as ranges of ranks.
inline constexpr MemoryShare kLargeMatches{1, 9};
/// The threads that replay the candidates.
inline constexpr MemoryShare kReplayThreads{7, 8};
/// For the matrix instead: the lengths of one band of pairs.
inline constexpr MemoryShare kBand{7, 8};

/// The sort of one large match's sites.
inline constexpr MemoryShare kSites{1, 3};
/// For blocks: the sort of the multi-MUMs by their sites, and then that of the cuts between them.
inline constexpr MemoryShare kAnchorSites{1, 2};
inline constexpr MemoryShare kCuts{1, 4};
/// The catalog that finds each row's record, once the caller's reader has its room.
inline constexpr MemoryShare kCatalog{2, 3};

}  // namespace exsa::match_shares
