#include "formats/product_writer.h"

#include "formats/bed_names.h"
#include "formats/columns.h"
#include "formats/fasta_writer.h"

namespace exsa {

void write_product(const Named<PcrProduct>& named, ProductFormat format, IndexReader& reader,
                   Output& output) {
  const PcrProduct& product = named.result;
  if (format == ProductFormat::bed) {
    std::string name;
    append_bed_name(named.query_name, name);
    return write_row(output, reader.record_name(product.record), product.start, product.end, name,
                     product.mismatches, product.reverse ? "-" : "+");
  }
  // The region comes first, so that the products of one pair have distinct names.
  const std::string header =
      fmt::format("{}:{}-{}{} {}", reader.one_word_record_name(product.record), product.start + 1,
                  product.end, product.reverse ? "/rc" : "", named.query_name);
  FastaWriter(reader, output)
      .write(RecordRegion{.name = header,
                          .record = product.record,
                          .start = product.start,
                          .end = product.end,
                          .reverse = product.reverse});
}

}  // namespace exsa
