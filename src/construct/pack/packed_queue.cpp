#include "construct/pack/packed_queue.h"

#include <algorithm>
#include <utility>

namespace exsa {
namespace {

// A block is a series of entries. Each begins with a word that has its kind in the low byte, and a
// count above the next byte.
enum class EntryKind : std::uint8_t {
  letters,  ///< Their words follow.
  breaks,   ///< The second byte is their character.
  record,   ///< The count is its line. The lengths of two names follow, and then those.
};

std::uint64_t entry_head(EntryKind kind, std::uint64_t count, char character = 0) {
  return count << 16 | std::uint64_t{static_cast<unsigned char>(character)} << 8 |
         static_cast<std::uint64_t>(kind);
}

std::size_t words_for_names(std::size_t letters) {
  return divide_up(letters, sizeof(std::uint64_t));
}

}  // namespace

void PackedQueue::pass_on(const Block& block, std::size_t file) {
  for (const std::string& warning : block.warnings) sink_.warn(warning);
  for (const std::uint64_t* next = block.words.data(); next != block.words.data() + block.filled;) {
    const std::uint64_t head = *next++;
    const std::uint64_t count = head >> 16;
    switch (static_cast<EntryKind>(head)) {
      case EntryKind::letters:
        sink_.add_letters(std::exchange(next, next + divide_up(count * letter_bits_, 64)), count);
        break;
      case EntryKind::breaks:
        sink_.add_breaks(static_cast<char>(head >> 8), count);
        break;
      case EntryKind::record: {
        const std::string_view names(reinterpret_cast<const char*>(next + 2), next[0] + next[1]);
        sink_.begin_record({file, count, names.substr(0, next[0]), names.substr(next[0])});
        next += 2 + words_for_names(names.size());
      }
    }
  }
  if (block.error) std::rethrow_exception(block.error);
}

void PackedQueue::push(std::size_t file, Block block) {
  // Blocks are counted whole, so that many tiny files cannot pile up.
  const auto bytes_of = [](const Block& any) {
    return std::max(kBlockBytes, any.words.bytes().size());
  };
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] {
    return failure_ || waiting_bytes_ + bytes_of(block) <= memory_ ||
           (file == turn_ && waiting_[file].empty());
  });
  if (failure_) std::rethrow_exception(failure_);
  waiting_bytes_ += bytes_of(block);
  waiting_[file].push_back(std::move(block));
  if (std::exchange(is_passing_, true)) return;

  while (!waiting_[turn_].empty()) {
    const std::size_t turn = turn_;
    Block first = std::move(waiting_[turn].front());
    waiting_[turn].pop_front();
    waiting_bytes_ -= bytes_of(first);
    if (first.is_last) waiting_.erase(turn_++);
    changed_.notify_all();
    lock.unlock();
    try {
      pass_on(first, turn);
    } catch (...) {
      lock.lock();
      failure_ = std::current_exception();
      changed_.notify_all();
      throw;
    }
    first = {};
    lock.lock();
  }
  is_passing_ = false;
}

std::uint64_t* PackedQueue::Feeder::room_for(std::size_t words) {
  if (block_.filled + words > block_.words.size()) {
    if (block_.filled > 0) send();
    block_.words = {queue_.budget_, std::max(words, kBlockBytes / sizeof(std::uint64_t))};
  }
  return &block_.words[std::exchange(block_.filled, block_.filled + words)];
}

void PackedQueue::Feeder::send() {
  {
    const std::lock_guard lock(warnings_mutex_);
    block_.warnings = std::exchange(warnings_, {});
  }
  queue_.push(file_, std::exchange(block_, {}));
}

void PackedQueue::Feeder::begin_record(const RecordStart& record) {
  std::uint64_t* const entry =
      room_for(3 + words_for_names(record.genome.size() + record.name.size()));
  entry[0] = entry_head(EntryKind::record, record.line);
  entry[1] = record.genome.size();
  entry[2] = record.name.size();
  char* const names = reinterpret_cast<char*>(entry + 3);
  std::ranges::copy(record.name, std::ranges::copy(record.genome, names).out);
}

void PackedQueue::Feeder::add_letters(const std::uint64_t* words, std::uint64_t count) {
  const std::size_t size = divide_up(count * queue_.letter_bits_, 64);
  std::uint64_t* const entry = room_for(1 + size);
  entry[0] = entry_head(EntryKind::letters, count);
  std::copy_n(words, size, entry + 1);
}

void PackedQueue::Feeder::add_breaks(char character, std::uint64_t count) {
  *room_for(1) = entry_head(EntryKind::breaks, count, character);
}

void PackedQueue::Feeder::warn(const std::string& message) {
  const std::lock_guard lock(warnings_mutex_);
  warnings_.push_back(message);
}

void PackedQueue::Feeder::finish(std::exception_ptr error) {
  block_.error = std::move(error);
  block_.is_last = true;
  send();
}

}  // namespace exsa
