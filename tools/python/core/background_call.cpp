#include "background_call.h"

#include <unistd.h>

#include <chrono>
#include <map>
#include <set>
#include <utility>

#include "exsa/error.h"
#include "released_gil.h"

namespace exsa::python {
namespace {

/// The calls that this process has started and not yet destroyed. The GIL guards them.
std::set<BackgroundCall*, std::less<>>& own_calls() {
  static std::map<pid_t, std::set<BackgroundCall*, std::less<>>> calls_by_process;
  return calls_by_process[::getpid()];
}

}  // namespace

void BackgroundCall::Deleter::operator()(BackgroundCall* call) const {
  if (!call->is_inherited()) delete call;
}

BackgroundCall::BackgroundCall(Resources resources, py::object progress, Work work)
    : resources_(std::move(resources)), progress_(std::move(progress)) {
  resources_.observer = this;
  thread_ = std::thread([this, own = std::move(work)] { run(own); });
  own_calls().insert(this);
}

BackgroundCall::~BackgroundCall() {
  close();
  own_calls().erase(this);
}

bool BackgroundCall::is_inherited() const { return !own_calls().contains(this); }

void BackgroundCall::stop_all() {
  // A call that waits for a pipe cannot be stopped, and must not keep the process.
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(2);
  for (BackgroundCall* call : own_calls()) call->ask_to_stop();
  for (BackgroundCall* call : own_calls()) {
    std::unique_lock lock(call->mutex_);
    call->changed_.wait_until(lock, deadline, [call] { return call->news_.has_ended; });
  }
}

void BackgroundCall::run(const Work& work) {
  std::exception_ptr failure;
  try {
    work(resources_, *this);
    if (!filling_.is_empty()) hand_over();
  } catch (...) {
    failure = std::current_exception();
  }
  const std::lock_guard lock(mutex_);
  news_.has_ended = true;
  news_.failure = failure;
  changed_.notify_all();
}

void BackgroundCall::yield(Batch::Row row) {
  filling_.add(row);
  if (filling_.is_full()) hand_over();
}

void BackgroundCall::hand_over() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return !news_.batch || is_closed_; });
  if (is_closed_) throw CancelledError("the results are no longer wanted");
  news_.batch = std::exchange(filling_, {});
  changed_.notify_all();
}

void BackgroundCall::post(Message message) {
  const std::lock_guard lock(mutex_);
  news_.messages.push_back(std::move(message));
}

void BackgroundCall::on_progress(std::string_view phase, double done) {
  const std::lock_guard lock(mutex_);
  news_.progress.emplace(phase, done);
}

BackgroundCall::News BackgroundCall::await_news() {
  constexpr std::chrono::milliseconds kSignalInterval(50);
  const ReleasedGil released;
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, kSignalInterval, [&] { return news_.batch || news_.has_ended; });
  changed_.notify_all();
  // The end stays on record, as a last batch may have to be delivered first.
  return std::exchange(news_, {.has_ended = news_.has_ended, .failure = news_.failure});
}

py::list BackgroundCall::next_batch() {
  if (is_inherited()) {
    throw UsageError("this iterator belongs to the process before the fork; repeat the call here");
  }
  for (;;) {
    const News news = await_news();
    for (const Message& message : news.messages) {
      const py::object receive = py::module_::import("exsa._errors").attr(message.receiver);
      sleep_if_python_exits([&] { receive(text_of(message.text)); });
    }
    if (news.progress && !progress_.is_none()) {
      const double done = news.progress->second;
      sleep_if_python_exits([&] {
        progress_(news.progress->first, done == kUnknownShare ? py::none() : py::cast(done));
      });
    }
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (news.batch) return news.batch->tuples();
    if (news.failure) std::rethrow_exception(news.failure);
    if (news.has_ended) return py::list();
  }
}

void BackgroundCall::ask_to_stop() {
  // With the lock, the work cannot be between its test of the flag and its wait.
  const std::lock_guard lock(mutex_);
  is_closed_ = true;
  changed_.notify_all();
}

void BackgroundCall::close() {
  if (is_inherited() || is_closed_) return;
  ask_to_stop();
  const ReleasedGil released;
  thread_.join();
}

void run_interruptibly(const Resources& resources, const py::object& progress,
                       const std::function<void(const Resources&)>& work) {
  BackgroundCall(resources, progress, [&](const Resources& own, BackgroundCall&) {
    work(own);
  }).next_batch();
}

}  // namespace exsa::python
