#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string_view>
#include <utility>

namespace exsa {

/// Makes the signals that end a process act on all SignalNotes first. Those that the parent has
/// chosen to ignore, as `nohup` does, stay ignored. A command calls this, and a library never.
void handle_fatal_signals();

/// Tells the handlers of `handle_fatal_signals` what to do for as long as it lives.
class SignalNote {
 public:
  /// An unfinished file, which a signal that ends the process removes.
  static SignalNote remove_file(const std::filesystem::path& path);
  /// A SIGBUS inside this mapping of a file prints the message, and ends the process with status 1.
  static SignalNote explain_fault(std::span<const std::byte> mapping, std::string_view message);

  SignalNote() = default;
  SignalNote(SignalNote&& other) noexcept : slot_(std::exchange(other.slot_, nullptr)) {}
  SignalNote& operator=(SignalNote&& other) noexcept {
    std::swap(slot_, other.slot_);
    return *this;
  }
  ~SignalNote();

  struct Slot;

 private:
  SignalNote(std::span<const std::byte> mapping, std::string_view text);

  Slot* slot_ = nullptr;
};

}  // namespace exsa
