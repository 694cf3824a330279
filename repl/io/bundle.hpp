// The library and the lessons. The build copies their files into the program, so it finds them wherever it runs.
#pragma once

#include <string_view>
#include <vector>

namespace knaster {

struct BundledFile {
  std::string_view folder;  // The innermost one.
  std::string_view name;    // Without its extension.
  std::string_view text;
};

// In the order of their paths.
const std::vector<BundledFile>& bundled_equations();
const std::vector<BundledFile>& bundled_lessons();
// The lemmas that exports to Coq draw on.
const std::vector<BundledFile>& bundled_coq();
const std::vector<BundledFile>& bundled_notebook_kernel();

}  // namespace knaster
