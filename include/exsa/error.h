#pragma once

#include <stdexcept>

namespace exsa {

/// The base of every error that exsa reports. `what()` is one line with the cause and the remedy.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// An option or argument has a value that cannot work.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// A file of sequences, patterns or names cannot be read as it stands.
class InputError : public Error {
 public:
  using Error::Error;
};

/// An index is missing, unfinished, damaged or too new.
class IndexError : public Error {
 public:
  using Error::Error;
};

/// The operating system refused a file operation, or a disk is full.
class IoError : public Error {
 public:
  using Error::Error;
};

/// The call's Observer asked it to stop. Files are left as after any other error.
class CancelledError : public Error {
 public:
  using Error::Error;
};

}  // namespace exsa
