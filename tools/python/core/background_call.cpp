#include "background_call.h"

#include <chrono>
#include <utility>

#include "exsa/error.h"

namespace exsa::python {

BackgroundCall::BackgroundCall(Resources resources, Work work) : resources_(std::move(resources)) {
  resources_.observer = this;
  thread_ = std::thread([this, own = std::move(work)] { run(own); });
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

BackgroundCall::News BackgroundCall::await_news() {
  constexpr std::chrono::milliseconds kSignalInterval(50);
  const py::gil_scoped_release released;
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, kSignalInterval, [&] { return news_.batch || news_.has_ended; });
  changed_.notify_all();
  // The end stays on record, as a last batch may have to be delivered first.
  return std::exchange(news_, {.has_ended = news_.has_ended, .failure = news_.failure});
}

py::list BackgroundCall::next_batch() {
  for (;;) {
    const News news = await_news();
    for (const Message& message : news.messages) {
      py::module_::import("exsa._errors").attr(message.receiver)(text_of(message.text));
    }
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    if (news.batch) return news.batch->tuples();
    if (news.failure) std::rethrow_exception(news.failure);
    if (news.has_ended) return py::list();
  }
}

void BackgroundCall::close() {
  if (is_closed_.exchange(true)) return;
  {
    // With the lock, the work cannot be between its test of the flag and its wait.
    const std::lock_guard lock(mutex_);
    changed_.notify_all();
  }
  // The destructor comes here, and py::gil_scoped_release may throw.
  PyThreadState* const state = PyEval_SaveThread();
  thread_.join();
  PyEval_RestoreThread(state);
}

void run_interruptibly(const Resources& resources,
                       const std::function<void(const Resources&)>& work) {
  BackgroundCall(resources, [&](const Resources& own, BackgroundCall&) { work(own); }).next_batch();
}

}  // namespace exsa::python
