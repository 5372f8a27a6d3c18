#include "exsa/report.h"

#include "analysis/scan/one_strand.h"
#include "formats/output.h"
#include "report/page/page.h"

namespace exsa {

void write_report(const Index& index, const ReportOptions& options, const Resources& resources) {
  Workspace workspace(resources);
  Output output(options.output);
  write_report_page(gather_facts(index.stored(), options, workspace), output);
  output.commit();
  warn_if_one_strand(index.stored(), workspace.monitor());
}

}  // namespace exsa
