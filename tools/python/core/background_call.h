#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "batch.h"
#include "exsa/resources.h"

namespace exsa::python {

/// A call of the library on a thread of its own, which never touches Python. The Python thread
/// waits for it without the GIL, and wakes often enough to see Ctrl-C. This also turns the
/// library's callbacks into something that an iterator can draw from.
///
/// Memory: Two batches. The call waits while the one before has not been taken.
class BackgroundCall final : private Observer {
 public:
  /// It must pass these resources on, and give any results to `yield`.
  using Work = std::function<void(const Resources& resources, BackgroundCall& call)>;

  /// The child of a `fork` has a call's locks but not its threads, so it must not destroy the call.
  struct Deleter {
    void operator()(BackgroundCall* call) const;
  };
  using Pointer = std::unique_ptr<BackgroundCall, Deleter>;

  /// `progress` is a callable for the Python thread, or None.
  BackgroundCall(Resources resources, py::object progress, Work work);
  ~BackgroundCall() override;

  /// For Python's exit: stops the calls of daemon threads, which must not run on while the
  /// process destroys its static objects.
  static void stop_all();

  /// For the work. Throws CancelledError once the call is closed.
  void yield(Batch::Row row);

  // These are for the Python thread, which holds the GIL.

  /// Empty at the end. Passes on the call's warnings and progress, and throws its error or
  /// KeyboardInterrupt.
  py::list next_batch();
  /// Stops the call, and waits until it has given up its memory and its files.
  void close();

 private:
  struct Message {
    const char* receiver;  ///< A function of exsa._errors.
    std::string text;
  };
  /// What the Python thread has not seen yet.
  struct News {
    std::vector<Message> messages;
    std::optional<std::pair<std::string, double>> progress;  ///< The latest phase and share.
    std::optional<Batch> batch;
    bool has_ended = false;
    std::exception_ptr failure;
  };

  void run(const Work& work);
  void hand_over();
  void ask_to_stop();
  bool is_inherited() const;
  News await_news();

  void on_progress(std::string_view phase, double done) override;
  void on_notice(std::string_view text) override { post({"note", std::string(text)}); }
  void on_warning(std::string_view text) override { post({"warn", std::string(text)}); }
  bool wants_to_stop() override { return is_closed_; }
  void post(Message message);

  Resources resources_;
  py::object progress_;
  Batch filling_;
  std::mutex mutex_;
  std::condition_variable changed_;
  News news_;
  std::atomic<bool> is_closed_ = false;
  std::thread thread_;
};

/// Runs a call that has no results to yield, and waits for it.
void run_interruptibly(const Resources& resources, const py::object& progress,
                       const std::function<void(const Resources&)>& work);

}  // namespace exsa::python
