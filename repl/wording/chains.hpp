// What `calc` found, in words.
#pragma once

#include "repl/session/reply.hpp"
#include "tactics/strategy/calc/conclude.hpp"
#include "tactics/strategy/calc/next_link.hpp"

namespace knaster::wording {

// "proved", "false", "undefined", "circular", "outside-claim", "too-long" or "wrong-way".
std::string status(calc::Fault fault);
// All but the first.
std::vector<std::string> fault_statuses();
std::vector<LinkMark> marks(const calc::Task& task, const calc::CheckedChain& chain);
// A link on each line, with its reason.
std::string table(const calc::Task& task, const WrittenChain& written, const calc::CheckedChain& chain, int width);

// For a chain that has not reached its end.
std::string headline(const calc::CheckedChain& chain);
std::vector<std::string> sentences(const calc::Task& task, const calc::CheckedChain& chain);
// For one that has, after so many others.
std::vector<std::string> sentences(const calc::Task& task, const calc::Conclusion& conclusion, std::size_t earlier);

// Where a textbook would begin: a recurrence at n, and anything else at n + 1.
Term first_term(const calc::Task& task);
// The command that begins a chain for the gap.
std::string opening(const calc::Gap& gap);
std::string nudge(const calc::NextLink& next);
// The chain without its bad link, and with `then` before its condition.
std::string good_links(const WrittenChain& written, const calc::CheckedChain& chain, const std::string& then = "");
// What to type for the next link.
std::string line(const WrittenChain& written, const calc::CheckedChain& chain, const calc::NextLink& next);
std::string dead_end(const calc::Task& task, const calc::CheckedChain& chain);

}  // namespace knaster::wording
