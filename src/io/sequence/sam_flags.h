#pragma once

namespace exsa {

/// The bits of the FLAG column of SAM and BAM.
enum SamFlag : unsigned {
  kSamPaired = 0x1,
  kSamProperPair = 0x2,
  kSamUnmapped = 0x4,
  kSamMateUnmapped = 0x8,
  kSamReverse = 0x10,
  kSamMateReverse = 0x20,
  kSamFirstMate = 0x40,
  kSamSecondMate = 0x80,
  kSamSecondary = 0x100,
  kSamFailedChecks = 0x200,
  kSamSupplementary = 0x800,
};

}  // namespace exsa
