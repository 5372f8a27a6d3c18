#include "search/hits/hit_list.h"

#include <algorithm>

namespace exsa {

void HitSorter::push(const Hit& hit) {
  std::uint64_t* words = sorter_.append();
  words[0] = hit.offsets;
  words[1] = hit.order;
}

bool HitSorter::next(Hit& hit) {
  if (unread_.empty()) unread_ = sorter_.next_batch();
  if (unread_.empty()) return false;
  hit = {.offsets = unread_[0], .order = unread_[1]};
  unread_ = unread_.subspan(2);
  return true;
}

HitList::HitList(Workspace& workspace, const SearchRules& rules, std::uint64_t spill_memory)
    : workspace_(workspace),
      rules_(rules),
      spill_memory_(spill_memory),
      order_mask_(rules.by_place ? Hit::at(1, 0).order - 1 : kAllOnes),
      hits_(workspace.memory(), divide_up(workspace.buffer_bytes(kMemory), sizeof(Hit))) {
  clear();
}

void HitList::clear() {
  filled_ = taken_ = size_ = 0;
  room_ = std::min(rules_.keep, hits_.size());
  bound_ = Hit::at(rules_.mismatches + 1, 0);
  spilled_.reset();
}

void HitList::add(const Hit& hit) {
  if (!wants(hit)) return;
  ++size_;
  if (rules_.count_only) return;
  if (rules_.near_best_only) bound_ = std::min(bound_, Hit::at(hit.mismatches() + 2, 0));
  hits_[filled_++] = rules_.by_place ? Hit{hit.mismatches(), hit.order & order_mask_} : hit;
  if (filled_ == room_) make_room();
}

/// Selecting once for every `keep` hits costs constant time a hit, in whatever order they come.
void HitList::make_room() {
  if (rules_.keep > hits_.size() / 2) return spill();
  Hit* const last = &hits_[rules_.keep - 1];
  std::nth_element(hits_.begin(), last, hits_.begin() + filled_);
  bound_ = std::min(bound_, *last);
  filled_ = rules_.keep;
  room_ = 2 * rules_.keep;
}

void HitList::spill() {
  workspace_.monitor().keep_reporting();
  if (!spilled_) spilled_ = std::make_unique<HitSorter>(workspace_, spill_memory_);
  for (const Hit& hit : hits_.first(filled_)) spilled_->push(hit);
  filled_ = 0;
}

void HitList::sort() {
  if (spilled_) {
    spill();
    spilled_->sort();
  } else if (filled_ > 1) {
    std::sort(hits_.begin(), hits_.begin() + filled_);
  }
}

Hit HitList::next() {
  Hit hit;
  if (spilled_) {
    spilled_->next(hit);
  } else {
    hit = hits_[taken_++];
  }
  return rules_.by_place ? Hit::at(hit.offsets, hit.position(), hit.reverse()) : hit;
}

}  // namespace exsa
