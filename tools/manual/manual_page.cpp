#include <string>

#include "exsa/index.h"
#include "manual/manual.h"
#include "parser.h"

namespace exsa::cli {
namespace {

constexpr std::string_view kIntroduction = R"(.SH NAME
exsa \- index genomes larger than memory, match reads and find shared substrings
.SH SYNOPSIS
.B exsa
.I COMMAND
.RI [ arguments ]
.br
.B exsa
.BR \-\-help " | " \-\-version
.SH DESCRIPTION
.B exsa
builds the suffix and LCP arrays of FASTA genomes on disk, in a fixed amount of memory,
and answers queries from those files.
.PP
Results go to stdout or to \fB\-o\fR \fIFILE\fR, and everything else goes to stderr.
The file name \- is stdin.
Coordinates are 0-based and half-open, on the forward strand of a record,
unless the format says otherwise.
Results never depend on memory or threads.
)";

constexpr std::string_view kConclusion = R"(.SH EXIT STATUS
0 for success, also when nothing is found; 1 for a failure; 2 for wrong usage.
.SH ENVIRONMENT
.TP
.B TMPDIR
Where a query keeps its scratch files, unless \fB\-\-tmp\fR is given.
A build keeps them beside its index.
.TP
.BR SLURM_MEM_PER_NODE ", " SLURM_MEM_PER_CPU
These and the job's cgroup set the default memory: three quarters of the tightest limit,
or without one, half of the host's memory.
.TP
.BR SLURM_CPUS_PER_TASK ", " SLURM_CPUS_ON_NODE
These, the job's cgroup and its CPU affinity limit the default number of threads.
.SH SEE ALSO
The full manual is installed in \fIshare/doc/exsa\fR, under the same prefix as this page.
)";

/// Text that roff prints as it stands, so that options and examples can be copied.
std::string roff(std::string_view text) {
  std::string literal;
  for (const char character : text) {
    switch (character) {
      case '\\':
        literal += "\\e";
        break;
      case '-':
        literal += "\\-";
        break;
      case '\'':
        literal += "\\(aq";
        break;
      case '.':
        literal += literal.empty() || literal.back() == '\n' ? "\\&." : ".";
        break;
      default:
        literal += character;
    }
  }
  return literal;
}

void write_options(const std::vector<Option>& options, Output& output) {
  for (const Option& option : options) {
    output.write(".TP\n");
    if (!option.short_name().empty()) output.print(R"(\fB\-{}\fR, )", option.short_name());
    output.print(R"(\fB\-\-{}\fR)", roff(option.long_name()));
    if (!option.value.empty()) output.print(R"( \fI{}\fR)", roff(option.value));
    output.print("\n{}\n", roff(option.help));
  }
}

void write_command(const Command& command, Output& output) {
  output.print(".SS exsa {} {}\n{}\n", command.name, roff(command.operands),
               roff(command.description));
  write_options(command.options, output);
  output.print(".PP\nExample:\n.RS\n.EX\n{}\n.EE\n.RE\n", roff(command.example));
}

}  // namespace

void write_manual_page(const std::vector<CommandGroup>& groups, Output& output) {
  output.print(".TH EXSA 1 \"\" \"exsa {}\" \"User Commands\"\n.nh\n.ad l\n", version());
  output.write(kIntroduction);
  for (const CommandGroup& group : groups) {
    output.print(".SS {}\n", roff(group.job));
    for (const Command& command : group.commands) {
      output.print(".TP 13\n.B {}\n{}.\n", command.name, roff(command.summary));
    }
  }
  output.write(".SH OPTIONS\nEvery command takes these.\n");
  write_options(shared_options(), output);
  output.write(".SH COMMANDS\n");
  for (const CommandGroup& group : groups) {
    for (const Command& command : group.commands) write_command(command, output);
  }
  output.write(kConclusion);
}

}  // namespace exsa::cli
