#include "util/signals.h"

#include <unistd.h>

#include <array>
#include <atomic>
#include <climits>
#include <csignal>
#include <cstdint>
#include <string>

#include "util/user_text.h"

namespace exsa {

/// A handler may neither lock nor allocate, so notes live in a fixed table. Unused slots are never
/// touched by a write, and take no memory.
struct SignalNote::Slot {
  enum class State { free, filling, ready };

  std::atomic<State> state;
  std::uintptr_t mapping_begin;
  std::size_t mapping_size;  ///< Zero if `text` is the path of a file to remove.
  std::size_t text_size;
  std::array<char, PATH_MAX + 256> text;
};

namespace {

using SlotState = SignalNote::Slot::State;

std::array<SignalNote::Slot, 64> note_slots;

void remove_noted_files() {
  for (const SignalNote::Slot& slot : note_slots) {
    if (slot.state == SlotState::ready && slot.mapping_size == 0) ::unlink(slot.text.data());
  }
}

[[noreturn]] void end_by_signal(int number) {
  remove_noted_files();
  std::signal(number, SIG_DFL);
  std::raise(number);
  // The first process of a container ignores signals that it does not handle.
  ::_exit(128 + number);
}

void explain_bus_error(int number, siginfo_t* fault, void* /*context*/) {
  // Several threads may run into the gap together. The first speaks, and ends them all.
  static std::atomic_flag is_explained;
  while (is_explained.test_and_set()) ::pause();
  const auto address = reinterpret_cast<std::uintptr_t>(fault->si_addr);
  for (const SignalNote::Slot& slot : note_slots) {
    if (slot.state != SlotState::ready || address - slot.mapping_begin >= slot.mapping_size)
      continue;
    [[maybe_unused]] const auto written = ::write(STDERR_FILENO, slot.text.data(), slot.text_size);
    remove_noted_files();
    ::_exit(1);
  }
  end_by_signal(number);
}

}  // namespace

void handle_fatal_signals() {
  struct sigaction action {};
  action.sa_flags = SA_NODEFER;
  action.sa_handler = end_by_signal;
  // Schedulers send the last four to warn of a limit.
  for (const int number :
       {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU}) {
    struct sigaction inherited {};
    ::sigaction(number, nullptr, &inherited);
    if (inherited.sa_handler == SIG_DFL) ::sigaction(number, &action, nullptr);
  }
  action.sa_flags |= SA_SIGINFO;
  action.sa_sigaction = explain_bus_error;
  ::sigaction(SIGBUS, &action, nullptr);
}

SignalNote SignalNote::remove_file(const std::filesystem::path& path) {
  return {{}, path.native()};
}

SignalNote SignalNote::explain_fault(std::span<const std::byte> mapping, std::string_view message) {
  return {mapping, "exsa: " + escaped(message) + '\n'};
}

// A note that finds no room is dropped, and the signal then has its usual effect.
SignalNote::SignalNote(std::span<const std::byte> mapping, std::string_view text) {
  for (Slot& slot : note_slots) {
    if (text.size() >= slot.text.size()) return;
    if (SlotState expected = SlotState::free;
        !slot.state.compare_exchange_strong(expected, SlotState::filling))
      continue;
    slot.mapping_begin = reinterpret_cast<std::uintptr_t>(mapping.data());
    slot.mapping_size = mapping.size();
    slot.text_size = text.copy(slot.text.data(), text.size());
    slot.text.at(text.size()) = '\0';
    slot.state = SlotState::ready;
    slot_ = &slot;
    return;
  }
}

SignalNote::~SignalNote() {
  if (slot_ != nullptr) slot_->state = SlotState::free;
}

}  // namespace exsa
