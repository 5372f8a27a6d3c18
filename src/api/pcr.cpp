#include "api/callback_sink.h"
#include "index/reader_memory.h"

namespace exsa {

void find_products(const Index& index, const PrimerInput& primers, const PcrOptions& options,
                   const std::function<void(const Named<PcrProduct>&)>& visit,
                   const Resources& resources) {
  Workspace workspace(resources);
  const MemoryLease reader_room = room_for_reader(index.stored(), workspace);
  CallbackSink<PrimedProduct> sink(visit);
  search_products(index.stored(), primers, options, sink, workspace);
}

}  // namespace exsa
