#pragma once

#include <functional>
#include <string_view>

// The last line of the terminal on stderr, which a command borrows for its progress bar. Whatever
// else is printed goes through here, so that it never shares a line with the bar. The library never
// draws. Any thread may call these.

namespace exsa::status_line {

/// Whether stderr is a terminal that can overwrite a line. Call it before the first `draw`.
bool open();
/// Replaces the bar. It does nothing while results are being written, or a line of them is open.
void draw(std::string_view bar);
void erase();

/// Writes whole lines to stderr, in place of the bar.
void print(std::string_view lines);
/// Runs `write`, which sends `bytes` to `descriptor`, with the bar out of their way.
void make_way(int descriptor, std::string_view bytes, const std::function<void()>& write);

}  // namespace exsa::status_line
