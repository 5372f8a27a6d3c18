#pragma once

#include <string_view>

namespace exsa {

/// Stands for the share that is done when the amount of work is not known, as with a pipe.
inline constexpr double kUnknownShare = -1;

/// Hears how a call goes, and can stop it. Pass it as `Resources::observer`.
/// Its functions may be called from any of the call's threads, but one at a time.
class Observer {
 public:
  virtual ~Observer() = default;

  /// `done` is the share of the whole call, which never falls, from 0 to 1; or kUnknownShare.
  /// `phase` is a word for people to read, and may change between releases.
  virtual void on_progress(std::string_view /*phase*/, double /*done*/) {}
  virtual void on_notice(std::string_view /*message*/) {}
  virtual void on_warning(std::string_view /*message*/) {}

  /// Asked after each report of progress. If it is true, the call throws CancelledError.
  virtual bool wants_to_stop() { return false; }
};

}  // namespace exsa
