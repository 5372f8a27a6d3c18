#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "api/alignment_callback.h"
#include "api/reads.h"
#include "formats/alignments/paf_encoder.h"
#include "formats/sam/sam_output.h"
#include "io/sequence/preview_reader.h"
#include "report/page/alignment_plot.h"
#include "search/align/long/job/long_job.h"
#include "search/align/long/preset.h"
#include "search/align/shared/align_settings.h"
#include "search/align/short/job/align_job.h"
#include "search/batches/batch_pipeline.h"

namespace exsa {
namespace {

/// Sends the results of one encoder to any output.
template <class Result>
class EncodingSink final : public ResultSink<Result> {
 public:
  using Maker = std::function<std::unique_ptr<ResultEncoder<Result>>(RecordFinder&)>;

  EncodingSink(Maker make, std::function<void(std::string_view)> write, std::uint64_t memory = 0)
      : make_(std::move(make)), write_(std::move(write)), memory_(memory) {}

  std::uint64_t encoder_memory() const override { return memory_; }
  std::unique_ptr<ResultEncoder<Result>> make_encoder(RecordFinder& records) const override {
    return make_(records);
  }
  void write(std::string_view bytes) override { write_(bytes); }

 private:
  Maker make_;
  std::function<void(std::string_view)> write_;
  std::uint64_t memory_;
};

bool writes_paf(const AlignOptions& options) {
  const std::filesystem::path& path = options.output;
  return options.format
             ? *options.format == AlignmentFormat::paf
             : !options.bam &&
                   has_extension(names_compressed_file(path) ? path.stem() : path, {".paf"});
}

void check_format(const AlignOptions& options) {
  if (!options.format || *options.format == AlignmentFormat::bam) return;
  if (!options.bam && !has_extension(options.output, {".bam"})) return;
  throw UsageError(fmt::format("{} is {}, but {} asks for BAM; drop one of the two",
                               kAlignmentFormatSetting.name(),
                               kAlignmentFormatNames.at(static_cast<std::size_t>(*options.format)),
                               options.bam ? kBamSetting.name() : "the output's name"));
}

QueryKind choose_kind(const StoredIndex& index, const AlignOptions& options, const ReadInput& input,
                      ReadSource& source, MemoryBudget& budget) {
  if (options.kind != QueryKind::automatic) return options.kind;
  if (options.one_to_one) return QueryKind::assembly;
  const LeadingReads leading = source.preview();
  std::uint64_t longest = 0;
  for (const std::string_view letters : leading.letters)
    longest = std::max(longest, letters.size());
  if (subtract_or_zero(subtract_or_zero(longest, input.trim5), input.trim3) <=
      kLongestAlignedRead) {
    const bool may_be_contigs = longest > 0 && !leading.may_have_qualities;
    return may_be_contigs && (!options.dot_plot.empty() || source.has_longer_read_soon())
               ? QueryKind::assembly
               : QueryKind::short_reads;
  }
  if (longest >= PreviewReader::kLetters && !leading.may_have_qualities) return QueryKind::assembly;
  return kind_of_long_reads(index, leading.letters, budget);
}

/// One call, once its kind of query is known.
class AlignCall {
 public:
  AlignCall(const StoredIndex& index, const AlignOptions& options, QueryKind kind,
            ReadSource& source, Workspace& workspace)
      : index_(index), options_(options), kind_(kind), source_(source), workspace_(workspace) {
    if (options.dot_plot.empty()) return;
    plot_output_.emplace(options.dot_plot);
    plot_.emplace(index, workspace.memory());
  }

  AlignSummary into(const AlignmentVisitor& visit) {
    AlignmentCallback callback(visit);
    if (is_short()) {
      options_.eqx = false;
      return run(callback);
    }
    EncodingSink<LongAlignment> sink(
        [](RecordFinder& /*records*/) { return AlignmentCallback::make_long_encoder(); },
        [&](std::string_view bytes) { callback.write(bytes); });
    return run(sink, false);
  }

  AlignSummary into(SamOutput& output) {
    if (is_short()) return run(output);
    const LongSamStyle style{path_style(), options_.soft_clip_supplementary};
    EncodingSink<LongAlignment> sink(
        [&](RecordFinder& records) { return output.make_long_encoder(style, records); },
        [&](std::string_view bytes) { output.write(bytes); }, output.encoder_memory());
    return run(sink, true);
  }

  AlignSummary into_paf(Output& output) {
    const auto make = [this, style = path_style()](RecordFinder& records) {
      return std::make_unique<PafEncoder>(style, options_.copy_comments, records);
    };
    const auto write = [&](std::string_view bytes) { output.write(bytes); };
    if (is_short()) {
      options_.eqx = true;
      EncodingSink<Alignment> sink(make, write);
      return run(sink);
    }
    EncodingSink<LongAlignment> sink(make, write);
    return run(sink, false);
  }

 private:
  bool is_short() const { return kind_ == QueryKind::short_reads; }
  PathStyle path_style() const {
    return {.eqx = options_.eqx.value_or(kind_ == QueryKind::assembly), .cs = options_.cs};
  }

  AlignSummary run(ResultSink<Alignment>& sink) {
    AlignSummary summary = align_to_sink(index_, options_, source_, sink, workspace_);
    summary.mates = source_.mate_counts();
    return summary;
  }

  AlignSummary run(ResultSink<LongAlignment>& sink, bool has_qualities) {
    AlignSummary summary =
        align_long_queries(index_, options_, kind_, source_,
                           {sink, has_qualities, plot_ ? &*plot_ : nullptr}, workspace_);
    if (plot_ && plot_output_) {
      plot_->draw(*plot_output_);
      plot_output_->commit();
    }
    return summary;
  }

  const StoredIndex& index_;
  AlignOptions options_;
  QueryKind kind_;
  ReadSource& source_;
  Workspace& workspace_;
  std::optional<Output> plot_output_;
  std::optional<AlignmentPlot> plot_;
};

}  // namespace

AlignSummary align_reads(const StoredIndex& index, const AlignOptions& options,
                         Workspace& workspace, const AlignmentVisitor* visit) {
  check_align_options(index, options);
  check_format(options);
  ReadInput input = read_input_of(options, workspace);
  input.refuse_differing_names = true;
  input.longest_read = kLongestAlignedRead;
  input.most_bytes_with_tags = kLongQuery;
  input.advice_for_longer_read =
      fmt::format("give {} for single long reads or contigs", kQueryKindSetting.name());
  const SamTarget target(options.output, options.bam || options.format == AlignmentFormat::bam,
                         options.read_group, options.command_line);
  check_output_spares_reads(options.output, input);
  check_output_spares_reads(options.dot_plot, input);
  ReadSource source(input, workspace);
  const QueryKind kind = choose_kind(index, options, input, source, workspace.memory());
  check_options_of_kind(options, kind, visit == nullptr && !writes_paf(options));
  if (kind != QueryKind::short_reads) source.allow_long_reads();

  AlignCall call(index, options, kind, source, workspace);
  if (visit != nullptr) return call.into(*visit);
  if (writes_paf(options)) {
    Output output(options.output);
    AlignSummary summary = call.into_paf(output);
    output.commit();
    return summary;
  }
  SamOutput output(index, target, source.read_groups(), input.warn, workspace.memory());
  AlignSummary summary = call.into(output);
  output.commit();
  return summary;
}

AlignSummary align_reads(const Index& index, const AlignOptions& options,
                         const Resources& resources) {
  Workspace workspace(resources);
  return align_reads(index.stored(), options, workspace);
}

AlignSummary visit_alignments(const Index& index, const AlignOptions& options,
                              const AlignmentVisitor& visit, const Resources& resources) {
  Workspace workspace(resources);
  return align_reads(index.stored(), options, workspace, &visit);
}

}  // namespace exsa
