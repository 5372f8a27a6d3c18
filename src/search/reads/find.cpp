#include "search/reads/find.h"

#include <fmt/format.h>

#include <utility>

#include "search/reads/pattern_source.h"
#include "search/reads/query_job.h"

namespace exsa {
namespace {

void append_number(std::string& line, std::uint64_t number, char after) {
  const fmt::format_int digits(number);
  line.append(digits.data(), digits.size()) += after;
}

class BedReporter final : public Reporter {
 public:
  explicit BedReporter(RecordFinder& records) : records_(records) {}

  void report(std::span<const QueryView> queries, std::span<HitList> hits,
              Results& results) override {
    for (std::uint64_t left = hits[0].size(); left > 0; --left) {
      const Hit hit = hits[0].next();
      const RecordFinder::Found record = records_.at(hit.position());
      const std::uint64_t start = hit.position() - record.positions.begin;
      std::string& line = results.next_record();
      line.append(records_.name(record.number)) += '\t';
      append_number(line, start, '\t');
      append_number(line, start + queries[0].sequence.size(), '\t');
      line.append(queries[0].name).append(hit.reverse() ? "\t0\t-\n" : "\t0\t+\n");
    }
  }

 private:
  RecordFinder& records_;
};

class CountReporter final : public Reporter {
 public:
  void report(std::span<const QueryView> queries, std::span<HitList> hits,
              Results& results) override {
    std::string& line = results.next_record();
    line.append(queries[0].name) += '\t';
    append_number(line, hits[0].size(), '\n');
  }
};

/// Results for the library's callers: a head for each pattern, and then one for each of its hits.
struct Finding {
  enum class Kind : std::uint64_t { head, forward, reverse };

  Kind kind;
  std::uint64_t record;
  std::uint64_t value;  ///< The number of hits, or a start.
};

class FindingReporter final : public Reporter {
 public:
  FindingReporter(RecordFinder& records, bool count_only)
      : records_(records), count_only_(count_only) {}

  void report(std::span<const QueryView> /*queries*/, std::span<HitList> hits,
              Results& results) override {
    append({.kind = Finding::Kind::head, .value = hits[0].size()}, results);
    for (std::uint64_t left = count_only_ ? 0 : hits[0].size(); left > 0; --left) {
      const Hit hit = hits[0].next();
      const RecordFinder::Found record = records_.at(hit.position());
      append({hit.reverse() ? Finding::Kind::reverse : Finding::Kind::forward, record.number,
              hit.position() - record.positions.begin},
             results);
    }
  }

 private:
  static void append(const Finding& finding, Results& results) {
    results.next_record().append(reinterpret_cast<const char*>(&finding), sizeof finding);
  }

  RecordFinder& records_;
  bool count_only_;
};

class FindJob final : public QueryJob {
 public:
  using MakeReporter = std::function<std::unique_ptr<Reporter>(RecordFinder&)>;
  using Write = std::function<void(std::string_view)>;

  FindJob(const FindRequest& request, Alphabet alphabet, Workspace& workspace,
          MakeReporter make_reporter, Write write)
      : request_(request),
        source_(request, alphabet, workspace),
        make_reporter_(std::move(make_reporter)),
        write_(std::move(write)) {
    if (request.options.max_hits == 0) throw UsageError("--max-hits cannot be 0; give 1 or more");
  }

  Needs needs() const override {
    return {.rules = {.iupac = request_.options.iupac,
                      .forward_only = request_.options.forward_only,
                      .each_place_once = true,
                      .keep = request_.options.max_hits,
                      .count_only = request_.count_only},
            .longest_query = source_.longest(),
            .bytes_per_long_letter = 7};
  }
  bool read(ReadBatch& batch) override { return source_.read(batch); }
  std::unique_ptr<Reporter> make_reporter(RecordFinder& records, TextReader& /*text*/) override {
    return make_reporter_(records);
  }
  void write(std::string_view bytes) override { write_(bytes); }

 private:
  const FindRequest& request_;
  PatternSource source_;
  MakeReporter make_reporter_;
  Write write_;
};

void for_each_finding(const Index& index, const FindRequest& request, const Resources& resources,
                      const std::function<void(const Finding&)>& visit) {
  Workspace workspace(resources);
  FindJob job(
      request, index.alphabet(), workspace,
      [&](RecordFinder& records) {
        return std::make_unique<FindingReporter>(records, request.count_only);
      },
      [&](std::string_view bytes) {
        for (; !bytes.empty(); bytes.remove_prefix(sizeof(Finding))) {
          visit(load<Finding>(reinterpret_cast<const std::byte*>(bytes.data())));
        }
      });
  run_queries(index.stored(), job, workspace);
}

}  // namespace

void write_occurrences(const StoredIndex& index, const FindRequest& request, Workspace& workspace,
                       Output& output) {
  FindJob job(
      request, index.shape().alphabet, workspace,
      [&](RecordFinder& records) -> std::unique_ptr<Reporter> {
        if (request.count_only) return std::make_unique<CountReporter>();
        return std::make_unique<BedReporter>(records);
      },
      [&](std::string_view bytes) { output.write(bytes); });
  run_queries(index, job, workspace);
}

void find(const Index& index, std::span<const std::string> patterns, const FindOptions& options,
          const std::function<void(const PatternHit&)>& visit, const Resources& resources) {
  std::size_t heads = 0;
  for_each_finding(index, {.patterns = patterns, .options = options}, resources,
                   [&](const Finding& finding) {
                     if (finding.kind == Finding::Kind::head) {
                       ++heads;
                     } else {
                       visit({.pattern = heads - 1,
                              .record = finding.record,
                              .start = finding.value,
                              .reverse = finding.kind == Finding::Kind::reverse});
                     }
                   });
}

std::vector<std::uint64_t> count(const Index& index, std::span<const std::string> patterns,
                                 const FindOptions& options, const Resources& resources) {
  std::vector<std::uint64_t> counts;
  for_each_finding(index, {.patterns = patterns, .options = options, .count_only = true}, resources,
                   [&](const Finding& head) { counts.push_back(head.value); });
  return counts;
}

}  // namespace exsa
