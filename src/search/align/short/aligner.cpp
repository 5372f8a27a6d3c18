#include "search/align/short/aligner.h"

#include <algorithm>

#include "search/reads/tie_draw.h"

namespace exsa {

Aligner::Aligner(const AlignSetup& setup, RecordFinder& records)
    : setup_(setup),
      states_(kMostReads),
      banded_(setup.options.scores),
      planner_(setup.shape),
      finder_(setup.shape),
      extender_(setup.options.scores, reads_, states_, banded_),
      selector_(setup.options.scores, inserts_, records, setup.shape.forward_length()),
      reporter_(setup.options, reads_, banded_, records) {}

void Aligner::take_block(const ReadBatch& batch) {
  queries_.clear();
  fragments_.clear();
  for_each_saved_list(*this, [](auto& list) { list.clear(); });
  for (std::uint32_t read = 0; read < batch.size(); ++read) {
    if (read == 0 || !queries_.back().mate_follows) fragments_.push_back({read, 0});
    ++fragments_.back().count;
    const QueryView& query = queries_.emplace_back(batch[read]);
    ReadState& state = states_[read];
    state.placements.clear();
    state.bases = query.sequence;
    state.hash = hash_of_read(query);
    state.length = static_cast<int>(query.sequence.size());
    state.seeds = {};
  }
  reads_.assign(queries_);
}

void Aligner::seed() {
  round_ = SeedRound::first;
  inserts_ = {};
  for (std::uint32_t read = 0; read < queries_.size(); ++read) {
    planner_.plan(round_, read, reads_(read, false), states_[read], seeds_);
  }
  wait_for(Step::chain);
}

template <class Self, class Visitor>
void Aligner::for_each_saved_list(Self& self, Visitor visit) {
  visit(self.seeds_);
  visit(self.candidates_);
  visit(self.rescues_);
  visit(self.gap_searches_);
  visit(self.lines_);
  if (self.step_ == Step::report) return;
  for (std::size_t read = 0; read < self.queries_.size(); ++read) {
    visit(self.states_[read].placements);
  }
}

void Aligner::save(const std::function<void(std::span<const std::byte>)>& write) const {
  const auto put = [&](const auto& value) { write(std::as_bytes(std::span(&value, 1))); };
  put(round_);
  put(step_);
  put(inserts_);
  for (std::size_t read = 0; read < queries_.size(); ++read) put(states_[read].seeds);
  for_each_saved_list(*this, [&](const auto& list) {
    put(static_cast<std::uint32_t>(list.size()));
    write(std::as_bytes(std::span(list)));
  });
}

void Aligner::load(const std::function<void(std::span<std::byte>)>& read) {
  const auto get = [&](auto& value) { read(std::as_writable_bytes(std::span(&value, 1))); };
  get(round_);
  get(step_);
  get(inserts_);
  for (ReadState& state : std::span(states_).first(queries_.size())) get(state.seeds);
  for_each_saved_list(*this, [&](auto& list) {
    std::uint32_t size = 0;
    get(size);
    list.resize(size);
    read(std::as_writable_bytes(std::span(list)));
  });
  wait_for(step_);
}

PackedPattern Aligner::key(std::size_t number) const {
  const ReadSeed& seed = seed_of_key(number);
  const bool is_turned = (number & (finder_.keys_per_seed() - 1)) != 0;
  const OrientedRead& read = reads_(seed.read, is_turned);
  const std::uint64_t offset = is_turned ? read.length() - seed.offset - seed.length : seed.offset;
  return {read.words, offset, seed.length};
}

void Aligner::chain(KeyAnswers& answers) {
  std::size_t next = 0;
  for (const Fragment fragment : fragments_) {
    if (next == seeds_.size() || seeds_[next].read >= fragment.first + fragment.count) continue;
    for (unsigned mate = 0; mate < fragment.count; ++mate) {
      const std::size_t first = next;
      while (next < seeds_.size() && seeds_[next].read == fragment.first + mate) ++next;
      finder_.gather(mate, round_, std::span(seeds_).subspan(first, next - first), first, answers,
                     states_[fragment.first + mate]);
    }
    finder_.choose(inserts_, mates_of(fragment), candidates_);
  }
  seeds_.clear();
  wait_for(Step::extend);
}

void Aligner::extend(TextAnswers& answers) {
  extender_.extend(candidates_, answers);
  candidates_.clear();
}

std::vector<MateGeometry> Aligner::sample_inserts() {
  std::vector<MateGeometry> samples;
  for (const Fragment fragment : fragments_) {
    if (!fragment.is_pair()) continue;
    if (const auto geometry = selector_.clear_geometry(mates_of(fragment))) {
      samples.push_back(*geometry);
    }
  }
  return samples;
}

void Aligner::plan_rescues(const InsertModel& inserts) {
  inserts_ = inserts;
  for (const Fragment fragment : fragments_) {
    if (round_ == SeedRound::second && !states_[fragment.first].seeds.is_reseeded) continue;
    if (fragment.is_pair()) selector_.plan_rescues(mates_of(fragment), fragment.first, rescues_);
    for (std::uint32_t read = fragment.first; read < fragment.first + fragment.count; ++read) {
      plan_gap_searches(states_[read], read, setup_.options.scores, gap_searches_);
    }
  }
  wait_for(Step::rescue);
}

void Aligner::rescue(TextAnswers& answers) {
  extender_.rescue(rescues_, answers);
  rescues_.clear();
  extender_.search_gaps(gap_searches_, answers);
  gap_searches_.clear();
  round_ == SeedRound::first ? seed_again() : choose();
}

void Aligner::seed_again() {
  round_ = SeedRound::second;
  for (const Fragment fragment : fragments_) {
    if (!selector_.is_in_doubt(mates_of(fragment))) continue;
    for (std::uint32_t read = fragment.first; read < fragment.first + fragment.count; ++read) {
      states_[read].seeds.is_reseeded = true;
      planner_.plan(round_, read, reads_(read, false), states_[read], seeds_);
    }
  }
  wait_for(Step::chain);
}

void Aligner::choose() {
  for (const Fragment fragment : fragments_) {
    choose_lines(mates_of(fragment), fragment.first, selector_, setup_.options, lines_);
  }
  wait_for(Step::report);
}

void Aligner::report(TextAnswers& answers, const AlignReporter::Visitor& visit) {
  reporter_.report(queries_, lines_, answers, visit);
}

void Aligner::wait_for(Step step) {
  step_ = step;
  ranges_.clear();
  const auto text_end = static_cast<std::int64_t>(setup_.shape.forward_length());
  const auto want = [&](SignedSpan range) {
    ranges_.push_back({std::max<std::int64_t>(range.begin, 0), std::min(range.end, text_end)});
  };
  for (const Candidate& candidate : candidates_) {
    want(Extender::range_of(candidate, states_[candidate.read].length));
  }
  for (const Rescue& rescue : rescues_)
    want(Extender::range_of(rescue, states_[rescue.read].length));
  for (const GapSearch& search : gap_searches_) want(Extender::range_of(search));
  for (const ReportedLine& line : lines_) {
    if ((line.flags & kSamUnmapped) == 0) want(AlignReporter::range_of(line.placement));
  }
}

}  // namespace exsa
