#include "extmem/scratch/transfers.h"

#include <algorithm>
#include <utility>

#include "extmem/scratch/stxxl_file.h"

namespace exsa {

class Transfers::Request {
 public:
  Request(Direction direction, ScratchFile& file, std::uint64_t offset, std::span<std::byte> bytes)
      : file_(file),
        request_(direction == Direction::read
                     ? file_.aread(bytes.data(), offset, bytes.size(), {})
                     : file_.awrite(bytes.data(), offset, bytes.size(), {})) {}
  Request(const Request&) = delete;
  Request& operator=(const Request&) = delete;
  ~Request() { request_->wait(false); }

  void complete() {
    request_->wait(false);
    file_.check();
  }

 private:
  StxxlFile file_;
  stxxl::request_ptr request_;
};

Transfers::Transfers() = default;
Transfers::Transfers(Transfers&&) noexcept = default;
Transfers::~Transfers() = default;

void Transfers::write(ScratchFile& file, std::uint64_t offset, std::span<const std::byte> bytes) {
  if (!file.space().blocks()) return file.write(offset, bytes);
  // STXXL takes one type of pointer for both directions.
  start(Direction::write, file, offset, {const_cast<std::byte*>(bytes.data()), bytes.size()});
}

void Transfers::read(ScratchFile& file, std::uint64_t offset, std::span<std::byte> bytes) {
  if (!file.space().blocks()) return file.read(offset, bytes);
  start(Direction::read, file, offset, bytes);
}

void Transfers::start(Direction direction, ScratchFile& file, std::uint64_t offset,
                      std::span<std::byte> bytes) {
  start_stxxl();
  // Each request goes to the next queue, so several keep a fast disk busy.
  constexpr std::size_t kMostRequests = 8;
  const std::size_t step = round_up(bytes.size() / kMostRequests + 1, ScratchSpace::kExtentBytes);
  for (std::size_t done = 0; done < bytes.size(); done += step) {
    requests_.push_back(std::make_unique<Request>(
        direction, file, offset + done, bytes.subspan(done, std::min(step, bytes.size() - done))));
  }
}

void Transfers::wait() {
  for (const auto& request : std::exchange(requests_, {})) request->complete();
}

void work_on_reads(TaskQueue& tasks, ScratchFile& file, std::span<std::byte> room,
                   const std::function<Span(std::uint64_t task)>& bytes_of,
                   const std::function<void(std::uint64_t task, const std::byte* bytes)>& work) {
  std::span coming = room.first(room.size() / 2);
  std::span current = room.last(room.size() / 2);
  Transfers transfer;
  const auto draw = [&] {
    const auto task = tasks.next();
    if (task) {
      const Span bytes = bytes_of(*task);
      transfer.read(file, bytes.begin, coming.first(bytes.size()));
    }
    return task;
  };
  for (auto next = draw(); next;) {
    const std::uint64_t task = *next;
    transfer.wait();
    if (file.space().blocks()) {
      std::swap(coming, current);
      next = draw();
      work(task, current.data());
    } else {
      work(task, coming.data());
      next = draw();
    }
  }
}

}  // namespace exsa
