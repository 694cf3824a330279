// The lessons that the user has finished, kept between runs. Errors are InputError.
#pragma once

#include <set>
#include <string>

namespace knaster {

std::set<std::string> finished_lessons();
void mark_finished(const std::string& lesson);

}  // namespace knaster
