#include "repl/program/options.hpp"

#include <fmt/core.h>
#include <getopt.h>

#include <algorithm>
#include <array>

#include "repl/io/files.hpp"
#include "repl/session/arguments.hpp"

namespace knaster {
namespace {

constexpr long kMaxJobs = 1024;

int read_jobs(std::string_view text) {
  try {
    return static_cast<int>(Arguments(text, {0, text.size()}).integer(1, kMaxJobs));
  } catch (const InputError&) {
    throw InputError(fmt::format("-j takes a number from 1 to {}, not `{}`", kMaxJobs, text));
  }
}

// After -e, a word that does not look like a script is one more command.
void add_operand(Options& options, const std::string& word) {
  const bool after_command = !options.inputs.empty() && options.inputs.back().is_command;
  const bool is_script = word == "-" || (has_extension(word, ".kn") && word.find(' ') == std::string::npos);
  options.inputs.push_back({word, after_command && !is_script});
}

void require_consistent(const Options& options) {
  if (!options.lesson.empty() && (options.inputs.empty() || options.interactive)) {
    throw InputError("--grade takes a lesson and then the scripts to grade, without -i");
  }
  if (options.csv && (options.lesson.empty() || options.json))
    throw InputError("--csv goes with --grade, and not with --json");
  if (options.strict && !options.lesson.empty())
    throw InputError("--strict is for developments, and does not go with --grade");
  if (options.cells && (!options.json || !options.inputs.empty()))
    throw InputError("--cells goes with --json, and takes no scripts");
  if (options.install_kernel && !options.inputs.empty()) throw InputError("--install-kernel takes no scripts");
  if (options.jobs == 0) return;
  const auto is_file = [](const Input& input) { return !input.is_command && input.text != "-"; };
  if (options.inputs.empty() || options.interactive || !std::ranges::all_of(options.inputs, is_file)) {
    throw InputError(fmt::format("{} takes one or more files, and none of -e, -i and -", options.csv ? "--csv" : "-j"));
  }
}

}  // namespace

Options parse_options(int count, char** words) {
  constexpr int kOperand = 1;
  constexpr int kJson = 256;
  constexpr int kGrade = 257;
  constexpr int kCsv = 258;
  constexpr int kStrict = 259;
  constexpr int kKeepGoing = 260;
  constexpr int kCells = 261;
  constexpr int kInstallKernel = 262;
  constexpr std::array<option, 13> kLongOptions = {{{"execute", required_argument, nullptr, 'e'},
                                                    {"interactive", no_argument, nullptr, 'i'},
                                                    {"jobs", required_argument, nullptr, 'j'},
                                                    {"json", no_argument, nullptr, kJson},
                                                    {"grade", required_argument, nullptr, kGrade},
                                                    {"csv", no_argument, nullptr, kCsv},
                                                    {"strict", no_argument, nullptr, kStrict},
                                                    {"keep-going", no_argument, nullptr, kKeepGoing},
                                                    {"cells", no_argument, nullptr, kCells},
                                                    {"install-kernel", no_argument, nullptr, kInstallKernel},
                                                    {"help", no_argument, nullptr, 'h'},
                                                    {"version", no_argument, nullptr, 'V'},
                                                    {}}};
  Options options;
  while (true) {
    const std::string word = optind < count ? words[optind] : "";
    const int flag = getopt_long(count, words, "-:e:ij:hV", kLongOptions.data(), nullptr);
    if (flag == -1) break;
    if (flag == ':') throw InputError(fmt::format("{} needs a value", word));
    if (flag == '?') throw InputError(fmt::format("there is no option {}", word));
    if (flag == kOperand) add_operand(options, optarg);
    if (flag == 'e') options.inputs.push_back({optarg, true});
    if (flag == 'j') options.jobs = read_jobs(optarg);
    if (flag == kGrade) options.lesson = optarg;
    options.interactive |= flag == 'i';
    options.json |= flag == kJson;
    options.cells |= flag == kCells;
    options.install_kernel |= flag == kInstallKernel;
    options.csv |= flag == kCsv;
    options.strict |= flag == kStrict;
    options.keep_going |= flag == kKeepGoing;
    options.help |= flag == 'h';
    options.version |= flag == 'V';
  }
  for (int rest = optind; rest < count; ++rest) options.inputs.push_back({words[rest]});
  // Several pupils' scripts must not share a session.
  const bool is_class = !options.lesson.empty() && options.inputs.size() > 1 && !options.inputs.front().is_command;
  if (is_class || options.csv) options.jobs = std::max(options.jobs, 1);
  require_consistent(options);
  return options;
}

const char* usage_text() {
  return R"(knaster proves, refutes, repairs and finds bounds on recurrences, and proves statements by induction.

Usage:
  knaster                      open the prompt; try `tutorial` or `help` there
  knaster FILE...              run scripts, one after the other; `-` is standard input
  knaster -e COMMAND...        run commands
  knaster -j N FILE...         check scripts separately, N at a time, and sum up

Options:
  -e, --execute COMMAND        run this command
  -i, --interactive            stay at the prompt afterwards
  -j, --jobs N                 give each script its own process, N at a time
      --keep-going             go on after a failure, and end with a table of theorems and failures
      --strict                 also fail for a goal that is passed over, a theorem that is conditional,
                               dropped or loses its name, and an unknown that is never defined
      --grade LESSON           grade each script as the answers to a lesson's exercises
      --csv                    with --grade, print only the marks, as a table
      --json                   print one JSON object a line for each command
      --cells                  with --json, take whole cells and requests for completion, as JSON
      --install-kernel         register the Jupyter kernel `knaster` for this user
  -h, --help                   print this text
  -V, --version                print the version

Exit status:
  0  all is well
  1  `qed`, `have` or `expect` failed, the last goal is neither proved nor followed by `expect`,
     --strict found a fault, or a graded exercise is not solved
  2  bad input or usage
  130  Ctrl-C stopped a script

Example:
  knaster -e 'T(n) = 2T(n/2) + n, T(1) = 1' 'propose T(n) = O(n log n)' auto
)";
}

}  // namespace knaster
