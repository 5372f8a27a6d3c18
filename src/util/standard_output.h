#pragma once

namespace exsa {

/// Moves standard output to a private descriptor, and points descriptor 1 at standard error.
/// Whatever a library prints then cannot land among the results. A command calls this first, and a
/// library never.
void reserve_standard_output();

/// The descriptor that leads to the real standard output. It is negative if there is none.
int standard_output_descriptor();

}  // namespace exsa
