#include "search/align/long/job/alignment_store.h"

#include <algorithm>
#include <vector>

namespace exsa {
namespace {

/// Steps are stored as BAM has them. None is longer than a chunk or a link.
using PackedStep = std::uint32_t;
constexpr unsigned kOperationBits = 4;

void write_row(ScratchStream& rows, const StoredAlignment& row) {
  rows.write(std::as_bytes(std::span(&row, 1)));
}

std::array<ScratchStream, 2> step_streams(Workspace& workspace) {
  return {ScratchStream(workspace, kLongStreamBlock), ScratchStream(workspace, kLongStreamBlock)};
}

}  // namespace

AlignmentStore::AlignmentStore(Workspace& workspace, const PathScores& scores)
    : workspace_(workspace),
      scores_(scores),
      rows_(workspace, kLongStreamBlock),
      steps_(step_streams(workspace)) {}

void AlignmentStore::add(const QueryChunk& chunk, std::span<const AlignedPiece> pieces) {
  if (open_ && open_->query != chunk.query) close();
  std::vector<PackedStep> packed;
  for (const AlignedPiece& piece : pieces) {
    ScratchStream& steps = steps_[piece.is_secondary];
    StoredAlignment row{.query = chunk.query,
                        .bases = {chunk.offset + piece.box.begin.query},
                        .target = {static_cast<std::uint64_t>(piece.box.begin.target)},
                        .steps = {steps.size() / sizeof(PackedStep)},
                        .is_secondary = piece.is_secondary};
    if (open_ && !piece.is_secondary) {
      if (open_->bases.end == row.bases.begin && open_->target.end == row.target.begin) {
        row = *open_;
      } else {
        close();
      }
    }
    packed.clear();
    for (const CigarStep& step : piece.path.steps()) {
      row.count(step, scores_);
      packed.push_back(step.length << kOperationBits | static_cast<PackedStep>(step.operation));
    }
    steps.write(std::as_bytes(std::span(packed)));
    row.bases.end = chunk.offset + piece.box.end.query;
    row.target.end = piece.box.end.target;
    row.steps.end = steps.size() / sizeof(PackedStep);
    // One piece with a clear place pins the others.
    row.mapping_quality = std::max(row.mapping_quality, piece.mapping_quality);
    if (piece.is_secondary) {
      write_row(rows_, row);
    } else {
      open_ = row;
    }
  }
}

void AlignmentStore::close() {
  if (open_) write_row(rows_, *open_);
  open_.reset();
}

void AlignmentStore::finish() {
  close();
  rows_.flush();
  for (ScratchStream& steps : steps_) steps.flush();
}

void AlignmentStore::rewrite(const std::function<void(const RowSink&)>& make) {
  ScratchStream rows(workspace_, kLongStreamBlock);
  make([&](const StoredAlignment& row) { write_row(rows, row); });
  rows.flush();
  rows_ = std::move(rows);
}

AlignmentStore::Reader::Reader(const AlignmentStore& store)
    : rows_(store.workspace_, kLongStreamBlock), steps_(step_streams(store.workspace_)) {
  rows_.seek(store.rows_.bookmark());
  for (const bool is_secondary : {false, true}) {
    steps_[is_secondary].seek(store.steps_[is_secondary].bookmark());
  }
}

void AlignmentStore::Reader::visit_steps(const StoredAlignment& alignment, bool backwards,
                                         const AlignmentContents::StepVisitor& visit) {
  constexpr std::uint64_t kAtOnce = kLongStreamBlock / sizeof(PackedStep);
  ScratchStream& stream = steps_[alignment.is_secondary];
  std::vector<PackedStep> packed;
  std::vector<CigarStep> steps;
  for (Span left = alignment.steps; left.size() > 0;) {
    // A run stays within a block, so that going backwards reads each block once.
    const Span run = backwards
                         ? Span{std::max(left.begin, round_down(left.end - 1, kAtOnce)), left.end}
                         : Span{left.begin, std::min(left.end, round_up(left.begin + 1, kAtOnce))};
    left = backwards ? Span{left.begin, run.begin} : Span{run.end, left.end};
    packed.resize(run.size());
    stream.seek(run.begin * sizeof(PackedStep));
    stream.read(std::as_writable_bytes(std::span(packed)));
    steps.resize(run.size());
    std::ranges::transform(packed, steps.begin(), [](PackedStep step) {
      return CigarStep{static_cast<CigarOperation>(step & low_bits(kOperationBits)),
                       step >> kOperationBits};
    });
    if (run.begin == alignment.steps.begin) steps.front().length -= alignment.head_trim;
    if (run.end == alignment.steps.end) steps.back().length -= alignment.tail_trim;
    if (backwards) std::ranges::reverse(steps);
    visit(steps);
  }
}

}  // namespace exsa
